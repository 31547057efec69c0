import SlideJump.Model.Cube
import SlideJump.Proofs.Longest
import SlideJump.Proofs.Runs

/-! # Non-degenerate vertices, the edges between them, and runs that follow the edges -/
namespace SlideJump.LP
variable {M N : Nat} {P : LP M N} {x y w d : Vec N} {g h δ : Rat}

theorem smul_smul (a b : Rat) (v : Vec N) : a • b • v = (a * b) • v := funext fun _ => (Rat.mul_assoc ..).symm

theorem quarter (pos : 0 < h) : 0 < h / 4 ∧ h / 4 < h := by grind

/-- Slides alone lead from the first point to the second. -/
inductive SlidesTo (P : LP M N) : Vec N → Vec N → Prop
  | there {w : Vec N} : SlidesTo P w w
  | slide {x y w : Vec N} : P.Slide x y → SlidesTo P y w → SlidesTo P x w

/-- A point straight above the boundary falls on it. -/
theorem slide_from_above {ε : Rat} (positive : P.AcPositive) (feasible : P.Feasible x) (tight : ∃ m, P.D x m)
    (pos : 0 < ε) : P.Slide (x + ε • P.c) x := by
  obtain ⟨m, tight⟩ := tight
  have := positive m
  have eq : x = x + ε • P.c + ε • -P.c := by funext j; grind
  refine ⟨-P.c, ε, ⟨fun k hk => ?_, by grind⟩, fun zero => ?_,
    leastRatio_of (m := m) (eq ▸ feasible) (by grind) (eq ▸ tight), eq⟩
  · have := Rat.mul_pos pos (positive k); have := feasible k; grind
  · have := congrArg (P.A m ⬝ ·) zero; grind

/-- The segment from `x` to the cheaper `w` is an edge. -/
structure Segment (P : LP M N) (x w : Vec N) : Prop where
  top : P.Feasible x
  bottom : P.Feasible w
  falls : P.c ⬝ w < P.c ⬝ x
  line : ∀ d, Ker P.A (fun m => P.D x m ∧ P.D w m) d → ∃ t : Rat, d = t • (w - x)
  ends : ∃ m, P.D w m ∧ P.b m < P.A m ⬝ x

namespace Segment

theorem ker (x w : Vec N) (t : Rat) : Ker P.A (fun m => P.D x m ∧ P.D w m) (t • (w - x)) :=
  fun m both => by rw [dot_smul, dot_sub, both.1, both.2, Rat.sub_self, Rat.mul_zero]

theorem descent {t : Rat} (edge : P.Segment x w) (pos : 0 < t) : P.c ⬝ t • (w - x) < 0 :=
  dot_smul .. ▸ mul_neg_of_pos_of_neg pos (by have := edge.falls; grind)

theorem leastRatio (edge : P.Segment x w) (pos : 0 < g) (eq : w = x + g • d) : P.LeastRatio x d g := by
  obtain ⟨m, tight, slack⟩ := edge.ends
  exact leastRatio_of (eq ▸ edge.bottom) ((Rat.mul_neg_iff_of_pos_left pos).1 (by subst eq; grind)) (eq ▸ tight)

theorem forward {t : Rat} (edge : P.Segment x w) (descent : P.c ⬝ t • (w - x) < 0) : 0 < t :=
  Rat.not_le.1 fun le => by
    have := Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt edge.falls) (c := -t) (by grind)
    simp only [dot_smul, dot_sub] at descent
    grind

/-- A descent direction along the edge is blocked at its end. -/
theorem reaches (edge : P.Segment x w) (ker : Ker P.A (fun m => P.D x m ∧ P.D w m) d) (descent : P.c ⬝ d < 0) :
    ∃ g, 0 < g ∧ P.LeastRatio x d g ∧ g • d = w - x := by
  obtain ⟨t, rfl⟩ := edge.line d ker
  have pos : 0 < t := edge.forward descent
  obtain ⟨g, hg, pos, -⟩ := exists_quotient 1 pos
  exact ⟨g, pos (by decide), edge.leastRatio (pos (by decide)) (by funext j; grind), by funext j; grind⟩

/-- The rest of an edge is an edge. -/
theorem inside (edge : P.Segment x w) (pos : 0 < δ) (lt : δ < 1) :
    P.Segment (x + δ • (w - x)) w ∧ ∀ m, P.D (x + δ • (w - x)) m ↔ P.D x m ∧ P.D w m := by
  have rest : 0 < 1 - δ := by grind
  have slack (m) : P.A m ⬝ (x + δ • (w - x)) - P.b m =
      (1 - δ) * (P.A m ⬝ x - P.b m) + δ * (P.A m ⬝ w - P.b m) := by grind
  have sign {a b : Rat} (ha : 0 < a) (hb : 0 ≤ b) : 0 ≤ a * b ∧ (a * b = 0 ↔ b = 0) :=
    ⟨Rat.mul_nonneg (Rat.le_of_lt ha) hb, by simp [Rat.mul_eq_zero, Rat.ne_of_gt ha]⟩
  have parts {a b p q u v : Rat} (eq : a - b = u + v) (hu : 0 ≤ u ∧ (u = 0 ↔ p - b = 0))
      (hv : 0 ≤ v ∧ (v = 0 ↔ q - b = 0)) : b ≤ a ∧ (a = b ↔ p = b ∧ q = b) := by clear slack sign; grind
  have both (m) : P.b m ≤ P.A m ⬝ (x + δ • (w - x)) ∧ (P.D (x + δ • (w - x)) m ↔ P.D x m ∧ P.D w m) := by
    have a := sign rest (b := P.A m ⬝ x - P.b m) ((Rat.le_iff_sub_nonneg ..).1 (edge.top m))
    have b := sign pos (b := P.A m ⬝ w - P.b m) ((Rat.le_iff_sub_nonneg ..).1 (edge.bottom m))
    exact parts (slack m) a b
  refine ⟨⟨fun m => (both m).1, edge.bottom, ?_, fun d ker => ?_, edge.ends.imp fun m hm => ⟨hm.1, ?_⟩⟩,
    fun m => (both m).2⟩
  · have := Rat.mul_lt_mul_of_pos_left edge.falls rest
    simp only [dot_add, dot_smul, dot_sub]; clear slack sign parts both; grind
  · obtain ⟨t, rfl⟩ := edge.line d fun m hm => ker m ⟨(both m).2.2 hm, hm.2⟩
    obtain ⟨s, rfl, -⟩ := exists_quotient t rest
    exact ⟨s, by clear slack sign parts both ker; funext j; grind⟩
  · exact Rat.lt_of_le_of_ne (both m).1 fun eq => Rat.ne_of_gt hm.2 ((both m).2.1 eq.symm).1

/-- From inside an edge, one slide reaches its end. -/
theorem slide (edge : P.Segment x w) (pos : 0 < δ) (lt : δ < 1) : P.Slide (x + δ • (w - x)) w := by
  obtain ⟨rest, tight⟩ := edge.inside pos lt
  generalize x + δ • (w - x) = z at *
  obtain ⟨u, hu⟩ := exists_projection P.A (P.D z) (-P.c)
  have ne : u ≠ 0 := fun zero =>
    Rat.ne_of_lt rest.falls (Stalls.cost_eq (by subst zero; exact hu) fun m hm => ((tight m).1 hm).2)
  obtain ⟨g, -, least, eq⟩ := rest.reaches (fun m hm => hu.1 m hm.1) (Projects.descent hu ne)
  exact ⟨u, g, hu, ne, least, by rw [eq]; funext j; grind⟩

end Segment

/-- `x` is a non-degenerate vertex with the tight rows `row i`, and the direction `e i` leaves `row i` alone. -/
structure Corner (P : LP M N) (x : Vec N) (row : Fin N → Fin M) (e : Mat N N) : Prop where
  feasible : P.Feasible x
  tight : ∀ m, P.D x m ↔ ∃ i, row i = m
  pinned : ∀ d, (∀ i, P.A (row i) ⬝ d = 0) → d = 0
  keeps : ∀ i j, j ≠ i → P.A (row j) ⬝ e i = 0
  leaves : ∀ i, 0 < P.A (row i) ⬝ e i

namespace Corner
variable {row : Fin N → Fin M} {e : Mat N N} {i : Fin N} (corner : P.Corner x row e)
include corner

theorem own (i : Fin N) : P.D x (row i) := (corner.tight _).2 ⟨i, rfl⟩

theorem injective (i j : Fin N) (same : row i = row j) : i = j := Classical.byContradiction fun ne =>
  Rat.ne_of_gt (corner.leaves j) (same ▸ corner.keeps j i ne)

theorem nonDegenerate : P.NonDegenerate x :=
  ⟨⟨row, corner.injective, corner.tight⟩, fun d ker => corner.pinned d fun i => ker _ (corner.own i)⟩

theorem stalls : P.Stalls x :=
  ⟨fun _ _ => dot_zero _, fun z ker => by rw [corner.nonDegenerate.2 z ker, dot_zero]⟩

theorem line (ker : ∀ j, j ≠ i → P.A (row j) ⬝ d = 0) : ∃ t : Rat, d = t • e i := by
  obtain ⟨t, ht, -⟩ := exists_quotient (P.A (row i) ⬝ d) (corner.leaves i)
  have := corner.pinned (d - t • e i) fun j => by have := ker j; have := corner.keeps i j; grind
  exact ⟨t, funext fun j => by have := congrFun this j; grind⟩

/-- A descent direction leaves some row whose own edge descends. -/
theorem descends (cone : P.Cone x d) (descent : P.c ⬝ d < 0) : ∃ i, P.A (row i) ⬝ d ≠ 0 ∧ P.c ⬝ e i < 0 := by
  obtain ⟨r, hr⟩ := Classical.axiomOfChoice fun i => exists_quotient (P.A (row i) ⬝ d) (corner.leaves i)
  have zero := corner.pinned (d - eᵀ *ᵥ r) fun j => by
    rw [dot_sub, dot_comm _ (eᵀ *ᵥ r), transpose_dot, dot.eq_1 r, sum_single j fun i ne => by
      simp [dot_comm (e i), corner.keeps i j ne.symm], mulVec_apply, dot_comm (e j), (hr j).1, Rat.sub_self]
  refine Classical.byContradiction fun none => ?_
  have := combination_nonneg (A := e) (x := P.c) (fun i => (hr i).2.2 (cone _ (corner.own i))) fun i used =>
    dot_comm .. ▸ Rat.not_lt.1 fun lt => none ⟨i, by
      simp [← (hr i).1, Rat.mul_eq_zero, used, Rat.ne_of_gt (corner.leaves i)], lt⟩
  have := congrArg (· ⬝ P.c) zero
  have := dot_comm d P.c
  grind

end Corner

/-- If each jump from a point of `level (k + 1)` is followed by slides to one of `level k`, and those of
`level 0` are optimal, then a run that first slides to `level k` makes `k` jumps. -/
theorem takesJumps_of_levels {jump : Vec N → Vec N → Prop} {start : Vec N} {k : Nat} (level : Nat → Vec N → Prop)
    (loose : ∀ {x y}, jump x y → P.Feasible x → P.Stalls x ∧ P.Feasible y ∧ P.c ⬝ y < P.c ⬝ x)
    (stalls : ∀ {k w}, level k w → P.Stalls w) (bottom : ∀ {w}, level 0 w → P.Optimal w)
    (step : ∀ {k w}, level (k + 1) w → (∃ y, jump w y) ∧ ∀ y, jump w y → ∃ w', level k w' ∧ P.SlidesTo y w')
    (feasible : P.Feasible start) (first : ∃ w, level k w ∧ P.SlidesTo start w) :
    P.TakesJumps (fun x y => P.Slide x y ∨ jump x y) start k := by
  have runs {x n} (run : Chain (fun x y => P.Slide x y ∨ jump x y) x n) (eq : x 0 = start) :=
    loose_of (P := P) (fun move hx => move.elim Slide.loose fun j => .inr (loose j hx)) run (eq ▸ feasible)
  refine ⟨Chain.exists_maximal start fun _ _ eq run => loose_finite (runs run eq) (eq ▸ feasible), ?_⟩
  rintro x n ⟨rfl, run, stuck⟩
  have along (i) (le : i ≤ n) : ∃ left w, P.jumps x i + left = k ∧ level left w ∧ P.SlidesTo (x i) w := by
    induction i with
    | zero => exact first.elim fun w hw => ⟨k, w, by simp [LP.jumps], hw⟩
    | succ i ih =>
      obtain ⟨left, w, count, hw, way⟩ := ih (by omega)
      have move := run i le
      have hx := loose_feasible (runs run rfl) feasible (Nat.le_of_succ_le le)
      rw [LP.jumps]
      generalize x i = a, x (i + 1) = b at *
      cases way with
      | there =>
        have jumps := move.resolve_left fun slide => slide.not_stalls (stalls hw)
        have better := (loose jumps hx).2
        cases left with
        | zero => exact absurd ((bottom hw).2 b better.1) (Rat.not_le.2 better.2)
        | succ left =>
          exact ((step hw).2 b jumps).elim fun w' hw' => ⟨left, w', by simp [stalls hw]; omega, hw'⟩
      | slide slide way =>
        obtain rfl := slide.same (move.resolve_right fun j => slide.not_stalls (loose j hx).1)
        exact ⟨left, w, by simpa [slide.not_stalls] using count, hw, way⟩
  obtain ⟨left, w, count, hw, way⟩ := along n n.le_refl
  generalize x n = a at *
  cases way with
  | slide slide => exact absurd ⟨_, .inl slide⟩ stuck
  | there => cases left with
    | succ left => exact absurd ((step hw).1.imp fun _ => .inr) stuck
    | zero =>
      refine ⟨count, ⟨stalls hw, fun ⟨v, hv⟩ => ?_⟩, bottom hw⟩
      have direction : P.Direction w v := .inr ⟨stalls hw, hv⟩
      exact Rat.not_lt.2 ((bottom hw).cone direction.cone) direction.descent

end SlideJump.LP
