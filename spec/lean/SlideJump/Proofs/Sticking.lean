import SlideJump.Model.Sticking
import SlideJump.Proofs.Farkas

/-! # The scan of section 3.3.2 -/
namespace SlideJump
variable {M N k : Nat} {S T : Fin M → Prop} {m : Fin M}

/-- Independent rows can be left one at a time. -/
theorem Independent.dual {A : Mat M N} (independent : Independent A S) (mem : S m) :
    ∃ e, Ker A (fun j => S j ∧ j ≠ m) e ∧ 0 < A m ⬝ e := Classical.byContradiction fun none => by
  obtain ⟨y, support, eq⟩ := exists_span A (fun j => S j ∧ j ≠ m) (A m) fun e ker => by
    have : ¬ 0 < A m ⬝ e := fun pos => none ⟨e, ker, pos⟩
    have : ¬ 0 < A m ⬝ -e := fun pos => none ⟨-e, fun j hj => by simp [ker j hj], pos⟩
    grind
  have zero := independent (y - unit m) (fun j => by have := support j; grind [unit])
    (funext fun j => by simp [transpose, eq, Rat.sub_self])
  have := congrFun zero m
  have := support m
  grind [unit]

theorem LexLess.asymm (less : LexLess S T) : ¬ LexLess T S := fun ⟨j, _, _, same⟩ => by
  obtain ⟨m, _, _, agree⟩ := less
  have := same m; have := agree j
  grind

namespace LP
variable {P : LP M N} {x w : Vec N}

theorem Keeps.cone (keeps : P.Keeps x S w) : P.Cone x w := fun m tight => by
  have := keeps.1 m; have := keeps.2.1 m tight; grind

/-- A little of the direction that leaves row `m` alone lets go of that row. -/
theorem Good.erase (good : P.Good x S) (mem : S m) : P.Good x fun j => S j ∧ j ≠ m := by
  refine ⟨fun j h => good.tight j h.1, fun y h => good.independent y fun j used => (h j used).1, ?_⟩
  obtain ⟨w, still, leaves, descent⟩ := good.kept
  obtain ⟨e, ker, rises⟩ := good.independent.dual mem
  obtain ⟨t, level, -⟩ := exists_quotient (P.c ⬝ e) (b := -(P.c ⬝ w)) (by grind)
  obtain ⟨ε, pos, small⟩ := exists_small_step (p := fun j => P.D x j ∧ ¬ S j) (f := fun j => P.A j ⬝ w)
    (g := fun j => P.A j ⬝ (e + t • w)) (fun j h => Rat.le_of_lt (leaves j h.1 h.2))
    fun j h zero => absurd zero.symm (Rat.ne_of_lt (leaves j h.1 h.2))
  refine ⟨w + (w + ε • (e + t • w)), fun j h => ?_, fun j tight out => ?_, ?_⟩
  · simp [still j h.1, ker j h, Rat.add_zero]
  · by_cases kept : S j
    · obtain rfl : j = m := Classical.not_not.1 fun ne => out ⟨kept, ne⟩
      simpa [still j kept, Rat.add_zero, Rat.zero_add] using Rat.mul_pos pos rises
    · have := small j ⟨tight, kept⟩; have := leaves j tight kept
      rw [dot_add, dot_add, dot_smul]; grind
  · have : P.c ⬝ (e + t • w) = 0 := by grind
    rw [dot_add, dot_add, dot_smul, this]; grind

theorem Good.congr (good : P.Good x S) (same : ∀ j, S j ↔ T j) : P.Good x T :=
  (funext fun j => propext (same j) : S = T) ▸ good

/-- The first rows of a good set are a good set. -/
theorem Good.initial (good : P.Good x S) (k : Nat) : P.Good x fun j => S j ∧ j.val < k := by
  suffices ∀ d k, M ≤ k + d → P.Good x fun j => S j ∧ j.val < k from this M k (by omega)
  intro d
  induction d with
  | zero => exact fun k _ => good.congr (by grind)
  | succ d ih =>
    intro k _
    have longer := ih (k + 1) (by omega)
    by_cases mem : ∃ m : Fin M, S m ∧ m.val = k
    · obtain ⟨m, mem, rfl⟩ := mem
      exact (longer.erase (m := m) ⟨mem, by omega⟩).congr (by grind)
    · exact longer.congr (by grind)

/-- The direction that keeps `S` is positive on the new row, so that row is independent of `S`. -/
theorem Good.insert (good : P.Good x S) (new : ¬ S m) (tight : P.D x m)
    (kept : ∃ w, P.Keeps x (fun j => S j ∨ j = m) w) : P.Good x fun j => S j ∨ j = m := by
  refine ⟨fun j h => h.elim (good.tight j) (· ▸ tight), fun y support zero => ?_, kept⟩
  obtain ⟨w, still, leaves, -⟩ := good.kept
  have total := transpose_dot P.A y w
  rw [zero, zero_dot, dot, sum_single m fun j _ => by have := support j; have := still j; grind] at total
  have unused : y m = 0 :=
    (Rat.mul_eq_zero.1 total.symm).resolve_right (Rat.ne_of_lt (leaves m tight new)).symm
  exact good.independent y (fun j => by have := support j; grind) zero

theorem good_empty_iff : P.Good x (fun _ => False) ↔ ∃ v, P.Separates x v := by
  refine ⟨fun ⟨_, _, w, _, leaves, descent⟩ => separates_of_strict ⟨w, (leaves · · id), descent⟩,
    fun ⟨v, rows, _⟩ => ⟨nofun, fun y support _ => funext fun j => Classical.not_not.1 (support j), ?_⟩⟩
  exact ⟨v, nofun, fun j tight _ => by have := rows j tight; grind, by grind⟩

/-- The scan never goes back on a row. -/
theorem scan_iff : P.scan x k m ↔ m.val < k ∧ P.scan x (m.val + 1) m := by
  induction k with
  | zero => exact ⟨False.elim, fun h => absurd h.1 (Nat.not_lt_zero _)⟩
  | succ k ih =>
    by_cases last : m.val = k
    · subst last; simp
    · rw [scan, ih]; simp only [last, false_and, or_false]; exact and_congr_left' (by omega)

theorem scan_good (empty : P.Good x fun _ => False) : ∀ k, P.Good x (P.scan x k)
  | 0 => empty
  | k + 1 => by
    by_cases takes : ∃ m : Fin M, m.val = k ∧ P.D x m ∧ ∃ w, P.Keeps x (fun j => P.scan x k j ∨ j = m) w
    · obtain ⟨m, rfl, tight, kept⟩ := takes
      refine ((scan_good empty m).insert (fun h => Nat.lt_irrefl _ (scan_iff.1 h).1) tight kept).congr ?_
      exact fun j => or_congr_right ⟨by rintro rfl; exact ⟨rfl, tight, kept⟩, fun h => Fin.ext h.1⟩
    · exact (scan_good empty k).congr fun j => ⟨.inl, (·.resolve_right fun h => takes ⟨j, h⟩)⟩

/-- Where a good set has agreed with the scan so far, the scan takes its next row. -/
theorem Good.scanned (good : P.Good x T) (mem : T m) (agree : ∀ j, j < m → (T j ↔ P.scan x M j)) :
    P.scan x M m := by
  refine scan_iff.2 ⟨m.isLt, .inr ⟨rfl, good.tight m mem, ((good.initial (m + 1)).congr fun j => ?_).kept⟩⟩
  have := agree j
  rw [scan_iff] at this ⊢
  grind

theorem scan_largest (empty : P.Good x fun _ => False) : P.LargestGood x (P.scan x M) := by
  refine ⟨scan_good empty M, fun T good => Classical.or_iff_not_imp_right.2 fun not_less => ?_⟩
  suffices ∀ k, ∀ m : Fin M, m.val < k → (T m ↔ P.scan x M m) from funext fun m => propext (this M m m.isLt)
  intro k
  induction k with
  | zero => nofun
  | succ k ih =>
    intro m _
    have agree (j : Fin M) (lt : j < m) := ih j (by omega)
    exact ⟨(good.scanned · agree), fun kept => Classical.not_not.1 fun out => not_less ⟨m, out, kept, agree⟩⟩

theorem LargestGood.unique (hS : P.LargestGood x S) (hT : P.LargestGood x T) : T = S :=
  (hS.2 T hT.1).elim id fun less => ((hT.2 S hS.1).resolve_right less.asymm).symm

theorem StickingMove.weak {y : Vec N} : P.StickingMove x y → P.WeakMove x y
  | .inl ⟨u, g, hu, ne, least, next⟩ => .inl ⟨u, g, hu.1, hu.descent ne, least, next⟩
  | .inr ⟨stalls, _, w, h, δ, _, keeps, least, pos, lt, next⟩ =>
    .inr ⟨stalls, w, h, δ, keeps.cone, keeps.2.2, least, pos, Rat.le_of_lt lt, next⟩

theorem sticking_progress (bounded : P.BoundedByZero) (hx : P.Feasible x) (goes_on : ¬ P.Returns x) :
    ∃ y, P.StickingMove x y := by
  rcases ((progress hx).resolve_left goes_on) with ⟨y, slide | ⟨stalls, v, _, _, hv, _⟩⟩ | ⟨_, escapes⟩
  · exact ⟨y, .inl slide⟩
  · have largest := scan_largest (good_empty_iff.2 ⟨v, hv⟩)
    obtain ⟨w, keeps⟩ := largest.1.kept
    obtain ⟨h, pos, least⟩ := bounded.blocked hx keeps.cone keeps.2.2
    exact ⟨_, .inr ⟨stalls, _, w, h, h / 4, largest, keeps, least, by grind, by grind, rfl⟩⟩
  · exact absurd (escapes.ray.unbounded hx) bounded.not_unbounded

end LP
end SlideJump
