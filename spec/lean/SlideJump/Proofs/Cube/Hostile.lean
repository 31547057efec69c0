import SlideJump.Proofs.Archimedes
import SlideJump.Proofs.Cube.Vertices

/-! # The oracle `edge` visits every vertex of the projective cube -/
namespace SlideJump
namespace LP
variable {M N : Nat} {P : LP M N} {x y w d : Vec N} {ε s h : Rat} {row : Fin N → Fin M} {e : Mat N N}

theorem EdgeJump.jump (jump : P.EdgeJump x y) (feasible : P.Feasible x) : P.Jump x y :=
  have ⟨stalls, v, h, answer, least, next⟩ := jump
  have between := quarter (least.pos feasible (Direction.cone (.inr ⟨stalls, answer.1⟩)))
  ⟨stalls, v, h, h / 4, answer.1, least, between.1, between.2, next⟩

theorem Corner.edgeDown (corner : P.Corner x row e) (edge : P.Segment x w) {i} (pos : 0 < s)
    (along : e i = s • (w - x)) : P.EdgeDown x (w - x) := by
  have descent : P.c ⬝ e i < 0 := along ▸ edge.descent pos
  obtain ⟨g, -, least, eq⟩ := edge.reaches (along ▸ Segment.ker x w s) descent
  refine ⟨corner.nonDegenerate, row i, e i, g, corner.own i, fun m hm => ?_,
    corner.leaves i, descent, least, eq.symm⟩
  obtain ⟨j, rfl⟩ := (corner.tight m).1 hm.1
  exact corner.keeps i j fun same => hm.2 (same ▸ rfl)

theorem Corner.of_edgeDown (corner : P.Corner x row e) (down : P.EdgeDown x d) :
    ∃ i, P.c ⬝ e i < 0 ∧ ∀ w (s : Rat), P.Segment x w → e i = s • (w - x) → d = w - x := by
  obtain ⟨-, m, along, g, tight, ker, leaves, descent, least, rfl⟩ := down
  obtain ⟨i, rfl⟩ := (corner.tight m).1 tight
  obtain ⟨t, rfl⟩ := corner.line (i := i) fun j ne => ker _ ⟨corner.own j, mt (corner.injective j i) ne⟩
  have pos : 0 < t := (Rat.mul_pos_iff_of_pos_right (corner.leaves i)).1 (dot_smul .. ▸ leaves)
  refine ⟨i, (Rat.mul_neg_iff_of_pos_left pos).1 (dot_smul .. ▸ descent), fun w s edge eq => ?_⟩
  obtain ⟨g', -, least', reached⟩ := edge.reaches
    (fun m both => by rw [dot_smul, eq, Segment.ker x w s m both, Rat.mul_zero]) descent
  rwa [least.same least']

/-- The halving of `ε` ends. -/
theorem Segment.exists_aim (edge : P.Segment x w) (positive : P.AcPositive) :
    ∃ (k : Nat) (scale : Rat), 0 < scale ∧
    P.Separates x (scale • (w - x + (1 / 2 : Rat) ^ k • P.c)) ∧
    ¬ P.Feasible (x + (4 : Rat) • (w - x + (1 / 2 : Rat) ^ k • P.c)) := by
  obtain ⟨m, tight, slack⟩ := edge.ends
  have length : 0 < P.c ⬝ P.c := dot_self_pos fun zero => by simpa [zero] using positive m
  obtain ⟨a, ha, a_pos, -⟩ := exists_quotient (P.c ⬝ x - P.c ⬝ w) length
  obtain ⟨b, hb, b_pos, -⟩ := exists_quotient ((P.A m ⬝ x - P.b m) / 2) (positive m)
  obtain ⟨k, small⟩ := exists_halving_below (a := min a b) (by have := edge.falls; clear ha hb; grind)
  have pos : 0 < (1 / 2 : Rat) ^ k := Rat.pow_pos (by decide +kernel)
  refine ⟨k, ?_⟩
  generalize (1 / 2 : Rat) ^ k = ε at *
  have cost := ha ▸ Rat.mul_lt_mul_of_pos_right (show ε < a by clear ha hb; grind) length
  have breaks := hb ▸ Rat.mul_lt_mul_of_pos_right (show ε < b by clear ha hb; grind) (positive m)
  clear ha hb a_pos b_pos small
  have rows (i) (hi : P.D x i) : 0 < P.A i ⬝ (w - x + ε • P.c) := by
    have := Rat.mul_pos pos (positive i); have := edge.bottom i; grind
  obtain ⟨least, least_pos, below_cost, below⟩ := exists_below rows (a := -(P.c ⬝ (w - x + ε • P.c))) (by grind)
  obtain ⟨t, ht, t_pos, -⟩ := exists_quotient 1 least_pos
  replace t_pos := t_pos (by decide)
  have scale {a} (le : least ≤ a) : 1 ≤ t * a := ht ▸ Rat.mul_le_mul_of_nonneg_left le (Rat.le_of_lt t_pos)
  refine ⟨t, t_pos, ⟨fun i hi => dot_smul .. ▸ scale (below i hi), ?_⟩, fun feasible => ?_⟩
  · rw [dot_smul, ← Rat.mul_neg]; exact scale below_cost
  · have := feasible m; clear scale ht below rows; grind

/-- A quarter of the longest step lands above the inside of the edge. Two slides follow. -/
theorem Segment.lands (edge : P.Segment x w) (positive : P.AcPositive) (shared : ∃ m, P.D x m ∧ P.D w m)
    (pos : 0 < ε) (long : 0 < h) (stays : P.Feasible (x + h • (w - x + ε • P.c)))
    (breaks : ¬ P.Feasible (x + (4 : Rat) • (w - x + ε • P.c))) :
    P.SlidesTo (x + (h / 4) • (w - x + ε • P.c)) w := by
  have short : h < 4 := Rat.not_le.1 fun le => breaks fun m => by
    generalize w - x + ε • P.c = v at stays
    have := stays m; have := edge.top m
    have := @Rat.mul_le_mul_of_nonneg_right 4 h (-(P.A m ⬝ v)) le
    simp only [dot_add, dot_smul] at *
    clear stays; grind
  have lower : 0 < h / 4 := by grind
  have upper : h / 4 < 1 := by grind
  obtain ⟨rest, tight⟩ := edge.inside lower upper
  rw [show x + (h / 4) • (w - x + ε • P.c) = x + (h / 4) • (w - x) + (h / 4 * ε) • P.c from
    funext fun j => by simp [Rat.mul_add, Rat.add_assoc, Rat.mul_assoc]]
  exact .slide (slide_from_above positive rest.top (shared.imp fun m => (tight m).2) (Rat.mul_pos lower pos))
    (.slide (edge.slide lower upper) .there)

end LP

namespace Cube
open LP
variable {n k : Nat} {σ : Nat → Bool} {x : Vec (n + 1)}

/-- The edges down from a vertex lead to the flips that lower its rank. -/
theorem of_edgeDown (below : Below n σ) {d} (down : (cube n).EdgeDown (vertex n σ) d) :
    ∃ i : Fin (n + 1), rank (flip σ i) (n + 1) < rank σ (n + 1) ∧ d = vertex n (flip σ i) - vertex n σ := by
  obtain ⟨i, descent, ends⟩ := (corner (gap_pos below)).of_edgeDown down
  have lt := lower_of_descent below descent
  obtain ⟨edge, s, -, along⟩ := segment below lt
  exact ⟨i, lt, ends _ s edge along⟩

theorem edge_step (level : Level n (k + 1) x) :
    (∃ y, (cube n).EdgeJump x y) ∧ ∀ y, (cube n).EdgeJump x y → ∃ w, Level n k w ∧ (cube n).SlidesTo y w := by
  obtain ⟨σ, below, ranked, rfl⟩ := level
  have here := corner (gap_pos below)
  have lower {τ} (lt : rank τ (n + 1) < rank σ (n + 1)) : Below n τ := Nat.le_trans (Nat.le_of_lt lt) below
  obtain ⟨i, lt, next, -⟩ := (first_flip σ (n + 1)).1 (by omega)
  have falls := Nat.lt_of_succ_le (Nat.le_of_eq next)
  obtain ⟨edge, s, pos, along⟩ := segment (i := ⟨i, lt⟩) below falls
  have down := here.edgeDown edge pos along
  have cost {a b : Vec (n + 1)} : (cube n).c ⬝ (a - vertex n σ) ≤ (cube n).c ⬝ (b - vertex n σ) ↔
      (cube n).c ⬝ a ≤ (cube n).c ⬝ b := by simp only [dot_sub, Rat.sub_eq_add_neg, Rat.add_le_add_right]
  constructor
  · obtain ⟨halvings, scale, pos, separates, breaks⟩ := edge.exists_aim (positive n)
    have direction : (cube n).Direction _ _ := .inr ⟨here.stalls, separates⟩
    obtain ⟨h, -, least⟩ := (input n).bounded.blocked here.feasible direction.cone direction.descent
    refine ⟨_, here.stalls, _, h,
      ⟨separates, fun _ => ⟨_, halvings, scale, down, fun d other => ?_, pos, breaks, rfl⟩⟩,
      least, rfl⟩
    obtain ⟨j, lt, rfl⟩ := of_edgeDown below other
    exact cost.2 (cost_le (lower falls) (Nat.le_of_lt_succ (by omega : _ < rank (flip σ i) (n + 1) + 1)))
  · rintro y ⟨stalls, v, h, ⟨separates, aims⟩, least, rfl⟩
    obtain ⟨d, halvings, scale, chosen, costliest, pos, breaks, rfl⟩ := aims ⟨_, down⟩
    obtain ⟨j, lt, rfl⟩ := of_edgeDown below chosen
    have : ¬ rank (flip σ j) (n + 1) < rank (flip σ i) (n + 1) := fun less =>
      Rat.not_lt.2 (cost.1 (costliest _ down)) (cost_lt (lower falls) less)
    refine ⟨_, ⟨_, lower lt, by omega, rfl⟩, ?_⟩
    have long := least.pos here.feasible (Direction.cone (.inr ⟨stalls, separates⟩))
    have stays := least.feasible here.feasible long Rat.le_refl
    have : n ≠ 0 := by rintro rfl; simp only [Below] at below; omega
    obtain ⟨other, ne⟩ : ∃ other : Fin (n + 1), other.val ≠ j :=
      ⟨⟨if j.val = 0 then 1 else 0, by split <;> omega⟩, by simp only; split <;> omega⟩
    rw [smul_smul] at stays
    rw [smul_smul, show h / 4 * scale = h * scale / 4 by
      simp only [Rat.div_def, Rat.mul_assoc, Rat.mul_comm scale]]
    exact (segment below lt).1.lands (positive n) ⟨_, shared below (lower lt) ne⟩
      (Rat.pow_pos (by decide +kernel)) (Rat.mul_pos long pos) stays breaks

end Cube
end SlideJump
