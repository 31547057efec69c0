import SlideJump.Proofs.Chubanov.Cuts

/-! # The exact perceptron ends

After `t` steps the entries of `u` add up to `t`, but its projection is no longer than `√t`. -/
namespace SlideJump.Chubanov
variable {n t : Nat} {S : Search n} {u p : Vec n}

theorem sum_const (a : Rat) : sum (n := n) (fun _ => a) = n * a := by
  induction n with
  | zero => simp [sum]
  | succ n ih => rw [sum, ih, Rat.natCast_add]; grind only

theorem le_of_no_cut {u p d Q : Rat} (small : ¬ (0 < u - p ∧ 2 * d ≤ u - p)) (nonneg : 0 ≤ d) (le : d ≤ Q) :
    u ≤ max p 0 + 2 * Q := by grind

structure Search.After (S : Search n) (t : Nat) (u : Vec n) : Prop where
  nonneg : ∀ j, 0 ≤ u j
  dropped : ∀ j, ¬ S.Keeps j → u j = 0
  total : sum u = t
  short : ∀ p, IsProjection S.Scaled u p → p ⬝ p ≤ t

namespace Search

theorem after_zero (S : Search n) : S.After 0 0 :=
  ⟨by simp, by simp, sum_eq_zero fun _ => rfl, fun p hp => by simp [← hp.cone.orthogonal]⟩

theorem After.step (after : S.After t u) {next} (step : S.Step u next) : S.After (t + 1) next := by
  obtain ⟨p, j, hp, -, keeps, low, rfl⟩ := step
  refine ⟨fun i => Rat.add_nonneg (after.nonneg i) (by unfold unit; split <;> decide), fun i out => ?_, ?_, fun q hq => ?_⟩
  · have ne : i ≠ j := fun same => out (same ▸ keeps)
    simp [after.dropped i out, unit, ne, Rat.add_zero]
  · refine (sum_add u (unit j)).trans ?_
    rw [after.total, sum_single j (by simp +contextual [unit])]; simp [unit]
  · have old := after.short p hp
    have first := hp.2 q hq.1
    have second := hq.cone.orthogonal
    have square := dist_expand (p + unit j) q ▸ dot_self_nonneg (p + unit j - q)
    simp only [sub_dot, add_dot, dot_add, unit_dot, dot_unit, add_apply, show unit j j = 1 from if_pos rfl] at first second square
    rw [Rat.natCast_add]
    grind only

theorem After.le (after : S.After t u) (hp : IsProjection S.Scaled u p) (no_cut : ¬ S.Cut (u - p)) :
    t ≤ n * (2 * n + 1) ^ 2 := by
  obtain ⟨Q, hQ⟩ : ∃ Q, Q = ∑ j, max (p j) 0 := ⟨_, rfl⟩
  have lack : deficit (u - p) ≤ Q := hQ ▸ sum_le_sum fun j => by have := after.nonneg j; rw [sub_apply]; grind
  have each (j) : u j ≤ max (p j) 0 + 2 * Q := by
    have none : halvings (u - p) j 1 = 0 := Classical.not_not.1 fun ne => no_cut
      ⟨hp.2, fun i out => by simp [after.dropped i out, hp.1.2 i out, Rat.sub_self], j, ne⟩
    have small : ¬ (0 < u j - p j ∧ 2 * deficit (u - p) ≤ u j - p j) := fun large => by simp [halvings, large] at none
    exact le_of_no_cut small (deficit_nonneg _) lack
  have first := sum_le_sum each
  rw [after.total, sum_add, sum_const, ← hQ] at first
  obtain ⟨c, hc⟩ : ∃ c : Rat, c = 2 * n + 1 := ⟨_, rfl⟩
  have second := sum_le_sum (f := fun j => 2 * c * max (p j) 0) (g := fun j => p j * p j + c * c) fun j => by
    have := mul_self_nonneg (p j - c); have := mul_self_nonneg (p j); have := mul_self_nonneg c
    clear each first lack hQ hc
    rw [Rat.max_def]; split <;> grind only
  rw [sum_mul, sum_add, sum_const, ← hQ, ← dot] at second
  have := after.short p hp
  refine Rat.natCast_le_natCast.1 ?_
  simp only [Rat.natCast_mul, Rat.natCast_pow, Rat.natCast_add, Rat.natCast_ofNat]
  clear each lack hQ
  subst hc
  grind only

theorem steps_le {u : Nat → Vec n} (start : u 0 = 0) (chain : Chain S.Step u t) : t ≤ n * (2 * n + 1) ^ 2 + 1 := by
  have after (i) (le : i ≤ t) : S.After i (u i) := by
    induction i with
    | zero => exact start ▸ S.after_zero
    | succ i ih => exact (ih (by omega)).step (chain i le)
  cases t with
  | zero => omega
  | succ t =>
    obtain ⟨p, -, hp, no_cut, -⟩ := chain t (by omega)
    exact Nat.succ_le_succ ((after t (by omega)).le hp no_cut)

theorem stops_or_steps (lin : Linear S.space) (u : Vec n) :
    ∃ p, IsProjection S.Scaled u p ∧ (S.Point p ∨ S.Cut (u - p) ∨ ∃ next, S.Step u next) := by
  obtain ⟨p, hp⟩ := (scaled_linear lin).projects u
  refine ⟨p, hp, Classical.or_iff_not_imp_left.2 fun no_point => Classical.or_iff_not_imp_left.2 fun no_cut => ?_⟩
  obtain ⟨j, keeps, low⟩ : ∃ j, S.Keeps j ∧ p j ≤ 0 := by simpa [Point, hp.1, Rat.not_lt] using no_point
  exact ⟨_, p, j, hp, no_cut, keeps, low, rfl⟩

theorem point_or_cut (lin : Linear S.space) : (∃ z, S.Point z) ∨ ∃ s, S.Cut s := by
  refine Classical.byContradiction fun none => ?_
  have forever (t) : ∃ u, S.After t u := by
    induction t with
    | zero => exact ⟨0, S.after_zero⟩
    | succ t ih =>
      obtain ⟨u, after⟩ := ih
      obtain ⟨p, -, point | cut | ⟨next, step⟩⟩ := stops_or_steps lin u
      · exact (none (.inl ⟨_, point⟩)).elim
      · exact (none (.inr ⟨_, cut⟩)).elim
      · exact ⟨next, after.step step⟩
  obtain ⟨u, after⟩ := forever (n * (2 * n + 1) ^ 2 + 1)
  obtain ⟨p, hp⟩ := (scaled_linear lin).projects u
  exact Nat.not_succ_le_self _ (after.le hp fun cut => none (.inr ⟨_, cut⟩))

end SlideJump.Chubanov.Search
