import SlideJump.Proofs.Instances
import SlideJump.Proofs.Runs
import SlideJump.Proofs.ThreeUnknowns

/-! # Section 3.1.1: non-singular vertices -/
namespace SlideJump
open LP
variable {M N : Nat} {P : LP M N}

/-- Let `H` be invertible with `Hc = 1` and `c ⬝ c = 1`, and let `φ m = H⁻¹(-e_m)`. Put `m` in `S` if
`c ⬝ φ m > 0`, and in `R` otherwise. Then `c + ∑ φ m = 0`; the sums of `c ⬝ φ m` over `S` and over `R` add
up to -1; and no `v` has `H_R v ≥ 0`, `H_S v = 0` and `c ⬝ v < 0`. -/
theorem lemma_3_1 {H G : Mat N N} {c : Vec N} (inverse : IsInverse H G) (ones : ∀ m, H m ⬝ c = 1)
    (length : c ⬝ c = 1) :
    let φ (m : Fin N) := G *ᵥ -unit m
    (∀ j, c j + ∑ m, φ m j = 0) ∧
    ∑ m, (if 0 < c ⬝ φ m then c ⬝ φ m else 0) + ∑ m, (if c ⬝ φ m ≤ 0 then c ⬝ φ m else 0) + 1 = 0 ∧
    ¬ ∃ v, (∀ m, c ⬝ φ m ≤ 0 → 0 ≤ H m ⬝ v) ∧ (∀ m, 0 < c ⬝ φ m → H m ⬝ v = 0) ∧ c ⬝ v < 0 := by
  intro φ
  have expand (w v : Vec N) : w ⬝ v = -∑ m, w ⬝ φ m * H m ⬝ v := inverse.expand w v
  refine ⟨fun j => ?_, ?_, fun ⟨v, onR, onS, descent⟩ => ?_⟩
  · have := expand (unit j) c
    simp only [unit_dot, ones, Rat.mul_one] at this
    grind
  · have := expand c c
    rw [← sum_add, sum_congr (g := fun m => c ⬝ φ m * H m ⬝ c) fun m => by rw [ones]; grind]
    grind
  · have : ∑ m, c ⬝ φ m * H m ⬝ v ≤ sum (0 : Vec N) := sum_le_sum fun m => by
      by_cases inR : c ⬝ φ m ≤ 0
      · simpa using Rat.mul_le_mul_of_nonneg_right inR (onR m inR)
      · simp [onS m (Rat.not_le.1 inR)]
    rw [sum_eq_zero (f := 0) fun _ => rfl] at this
    have := expand c v
    grind

example := lemma_3_1 (c := ![0, 1]) corner_inverse compute compute

/-- In Lemma 3.1, if the numbers `c ⬝ φ m` all have the same absolute value, then `S` has fewer rows than `R`. -/
theorem equal_slopes_make_R_larger {H G : Mat N N} {c : Vec N} {size : Rat} (inverse : IsInverse H G)
    (ones : ∀ m, H m ⬝ c = 1) (length : c ⬝ c = 1) (equal : ∀ m, (c ⬝ G *ᵥ -unit m).abs = size) :
    ∑ m, (if 0 < c ⬝ G *ᵥ -unit m then 1 else 0) < ∑ m, (if c ⬝ G *ᵥ -unit m ≤ 0 then 1 else 0) := by
  have total := (lemma_3_1 inverse ones length).2.1
  obtain ⟨k, -⟩ := exists_ne_zero (v := c) fun zero => by simp [zero] at length
  have nonneg : 0 ≤ size := equal k ▸ Rat.abs_nonneg
  refine Rat.not_le.1 fun le => ?_
  have scaled := Rat.mul_le_mul_of_nonneg_left le nonneg
  rw [← sum_mul, ← sum_mul, sum_congr (g := fun m => -1 * if c ⬝ G *ᵥ -unit m ≤ 0 then c ⬝ G *ᵥ -unit m else 0),
    sum_mul, sum_congr (f := fun _ => size * _)
      (g := fun m => if 0 < c ⬝ G *ᵥ -unit m then c ⬝ G *ᵥ -unit m else 0)] at scaled
  · grind
  all_goals intro m; rw [← equal m, Rat.abs]; generalize c ⬝ _ = a; clear scaled le total equal; grind

example := equal_slopes_make_R_larger (H := ![![1, 1], ![-1, 1]]) (G := ![![1/2, -1/2], ![1/2, 1/2]])
  (c := ![0, 1]) (size := 1/2) (fun v => by simp [funext_iff, Fin.forall_fin_two, dot_two]; grind)
  compute compute compute

/-- If `c = Hᵀμ` for an invertible `H`, then `c ⬝ H⁻¹(-e_m) = -μ_m`. So the set `S` of Lemma 3.1 holds the
rows with a negative multiplier, and `R` the others. -/
theorem split_by_multipliers {H G : Mat N N} {c μ : Vec N} (inverse : IsInverse H G)
    (multipliers : c = Hᵀ *ᵥ μ) (m : Fin N) : c ⬝ G *ᵥ -unit m = -μ m := by
  rw [multipliers, transpose_dot, (inverse _).1, dot_neg, dot_unit]

example := split_by_multipliers (c := ![0, 1]) (μ := ![2, -1]) corner_inverse compute 1

/-- If the square matrix `H` is invertible and `Hc = 3/5` with `c ⬝ c = 1`, the numbers `c ⬝ H⁻¹(-e_m)` add up
to `-5/3`. -/
theorem vertex_sum {H G : Mat N N} {c : Vec N} (inverse : IsInverse H G) (slope : ∀ m, H m ⬝ c = 3 / 5)
    (length : c ⬝ c = 1) : ∑ m, c ⬝ G *ᵥ -unit m = -5 / 3 := by
  have := inverse.expand c c
  simp only [slope, Rat.mul_comm _ (3 / 5), sum_mul] at this
  grind

example := vertex_sum (c := valley.c) valley.inverse compute compute

/-- If the rows of `S` are tight both at `x` and at a cheaper feasible `y`, then some `v` has `A_S v = 0`,
`A_D v ≥ 0` and `c ⬝ v < 0`. Neither point need be a vertex. -/
theorem lemma_3_2 {x y : Vec N} {S : Fin M → Prop} (feasible : P.Feasible y) (cheaper : P.c ⬝ y < P.c ⬝ x)
    (shared : ∀ m, S m → P.D x m ∧ P.D y m) :
    ∃ v, (∀ m, S m → P.A m ⬝ v = 0) ∧ (∀ m, P.D x m → 0 ≤ P.A m ⬝ v) ∧ P.c ⬝ v < 0 :=
  ⟨y - x, fun m mem => by have := shared m mem; grind, cone_towards feasible, by grind⟩

example := lemma_3_2 (P := wedge) (x := wedge.path 1) (y := wedge.path 4) (S := (· = 0))
  compute compute compute

/-- Let `c = A_Dᵀμ` at a point of a run, and let `S` hold the rows with `μ_m < 0`. The rows of `S` are never
again all tight at once. At a non-singular vertex this is the `S` of Lemma 3.1. -/
theorem negative_rows_never_return {x : Nat → Vec N} {μ : Vec M} {n i j : Nat} (start : P.Feasible (x 0))
    (run : P.Run x n) (tight : ∀ m, μ m ≠ 0 → P.D (x i) m) (multipliers : P.c = P.Aᵀ *ᵥ μ)
    (later : i < j) (within : j ≤ n) : ¬ ∀ m, μ m < 0 → P.D (x j) m :=
  Combines.leaves ⟨tight, multipliers⟩ (loose_feasible (run.loose start) start within)
    (loose_cost (run.loose start) start later within)

example := negative_rows_never_return (μ := ![2, -1, 0]) (i := 1) (j := 4)
  wedge.input.feasible wedge.run compute compute compute compute

/-- In a normalised program, multipliers with `c = Aᵀμ` have at least two positive entries. So the set `R` of
Lemma 3.1 is never a singleton there. -/
theorem two_positive_multipliers {μ : Vec M} (normalised : P.Normalised) (multipliers : P.c = P.Aᵀ *ᵥ μ) :
    ∃ i j, i ≠ j ∧ 0 < μ i ∧ 0 < μ j := by
  obtain ⟨k, -⟩ := exists_ne_zero (v := μ) fun zero => by
    have := normalised.cost
    rw (occs := [1]) [multipliers, transpose_dot, zero] at this
    simp at this
  obtain ⟨j, -, second⟩ := normalised.two_positive multipliers k
  obtain ⟨i, ne, first⟩ := normalised.two_positive multipliers j
  exact ⟨i, j, ne, first, second⟩

example := two_positive_multipliers (μ := ![25/12, 25/12, -5/2]) planes.normalised compute

/-- In a normalised program with three unknowns, every stall point that is not optimal has a tight row that
is tight at no cheaper feasible point. The paper promises a proof of this and gives none. -/
theorem three_unknowns_retire_a_row {P : LP M 3} {x : Vec 3} (normalised : P.Normalised)
    (feasible : P.Feasible x) (stalls : P.Stalls x) (not_optimal : ¬ P.Optimal x) :
    ∃ m, P.D x m ∧ ∀ y, P.Feasible y → P.c ⬝ y < P.c ⬝ x → ¬ P.D y m :=
  normalised.retires feasible stalls not_optimal

example := three_unknowns_retire_a_row (x := 0) planes.normalised compute
  (Combines.stalls (μ := ![25/12, 25/12, -5/2]) compute)
  fun optimal => absurd (optimal.2 ![5, -3, -4/5] compute) compute

end SlideJump
