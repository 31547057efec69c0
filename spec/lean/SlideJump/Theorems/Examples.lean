import SlideJump.Model.Reductions
import SlideJump.Proofs.Instances

/-! # Claims that an example settles

The named programs are those of `spec/claims/counterexamples`. A test keeps the two alike. -/
namespace SlideJump
open LP

open Lean.Grind in
/-- Section 3.1.1's three planes, over any ordered field. Over the reals, `r = √2` gives the paper's rows. A
point of the third plane that the other two rows allow has `x₃ ≥ 0`, whether that row begins with 4/5 or 4/3. -/
theorem third_plane_holds_no_cheaper_point {F : Type} [Field F] [LE F] [LT F] [Std.LawfulOrderLT F]
    [Std.IsLinearOrder F] [OrderedRing F] {r e x₁ x₂ x₃ : F} (root : r * r ≤ 2)
    (reading : e = 4 / 5 ∨ e = 4 / 3)
    (first : 0 ≤ 2 * r / 5 * x₁ + 2 * r / 5 * x₂ + 3 / 5 * x₃)
    (second : 0 ≤ 2 * r / 5 * x₁ - 2 * r / 5 * x₂ + 3 / 5 * x₃)
    (third : e * x₁ + 3 / 5 * x₃ = 0) : 0 ≤ x₃ := by
  have := OrderedRing.sq_nonneg (a := r - 2)
  have small : 0 < 2 - r := by clear first second third reading; grind
  have := OrderedRing.mul_pos (b := x₁) small
  clear root
  rcases reading with rfl | rfl <;> grind

example := third_plane_holds_no_cheaper_point (F := Rat) (r := 7 / 5) (x₁ := -3) (x₂ := 0) (x₃ := 4)
  compute (.inl rfl) compute compute compute

/-- Four normalised rows that meet at `(0, 0, 0, 5)`, and one that bounds the cost. -/
def fourRows : LP 5 4 :=
  ⟨![![16/25, 12/25, 0, 3/5], ![16/25, -12/25, 0, 3/5], ![12/25, 0, 16/25, 3/5], ![12/25, 0, -16/25, 3/5],
    ![-4/5, 0, 0, 3/5]], ![3, 3, 3, 3, 0], ![0, 0, 0, 1]⟩

/-- With four unknowns, a normalised program that meets the input conditions can have a vertex that is not
optimal, each of whose tight rows is tight at some cheaper feasible point. -/
theorem four_unknowns_retire_no_row : ∃ (P : LP 5 4) (x : Vec 4), P.Normalised ∧ P.Input x ∧ P.Stalls x ∧
    ¬ P.Optimal x ∧ ∀ m, P.D x m → ∃ y, P.Feasible y ∧ P.c ⬝ y < P.c ⬝ x ∧ P.D y m := by
  refine ⟨fourRows, ![0, 0, 0, 5], ⟨compute, compute, compute⟩,
    ⟨compute, boundedByZero_of_floor ![25/54, 25/54, 0, 0, 20/27] compute, compute⟩,
    Combines.stalls (μ := ![-5/2, -5/2, 10/3, 10/3, 0]) compute,
    fun optimal => absurd (optimal.2 ![5/4, 0, 0, 4] compute) compute,
    fun m tight => ⟨![5/4, if m = 0 then -5/12 else 5/12, 0, 4], ?_⟩⟩
  revert m
  decide +kernel

/-- Minimise `y` subject to `2x + y ≥ 3`, `x + y ≥ 2` and `y ≥ 0`. -/
def twoSlopes : LP 3 2 := ⟨![![2, 1], ![1, 1], ![0, 1]], ![3, 2, 0], ![0, 1]⟩

/-- Under the input conditions, a run of the variant `cone` can have a slide after which a row that an earlier
slide made tight is tight no longer. -/
theorem cone_slide_drops_a_row : ∃ (P : LP 3 2) (x : Nat → Vec 2), P.Input (x 0) ∧ Chain P.ConeMove x 3 ∧
    ∃ m, ¬ P.D (x 0) m ∧ P.D (x 2) m ∧ ¬ P.D (x 3) m := by
  have projects {x v} (μ : Vec 3) (h : twoSlopes.Combines x μ (v + twoSlopes.c) ∧ (∀ m, 0 ≤ μ m) ∧
      twoSlopes.Cone x v ∧ (-twoSlopes.c) ⬝ v = v ⬝ v) : twoSlopes.ConeProjects x v :=
    IsConeProjection.nearest ⟨h.2.2.1, h.2.2.2, fun z cone => by
      have := h.1.2 ▸ combination_nonneg h.2.1 fun m used => cone m (h.1.1 m used)
      clear h cone; grind⟩
  exact ⟨twoSlopes, fun | 0 => ![0, 4] | 1 => ![0, 3] | 2 => ![1, 1] | _ => ![2, 0],
    ⟨compute, boundedByZero_of_floor ![0, 0, 1] compute, compute⟩,
    fun
    | 0, _ => ⟨![0, -1], 1, projects 0 compute, compute⟩
    | 1, _ => ⟨![2/5, -4/5], 5/2, projects ![1/5, 0, 0] compute, compute⟩
    | 2, _ => ⟨![1/2, -1/2], 2, projects ![0, 1/2, 0] compute, compute⟩,
    0, compute⟩

/-- `χ ≥ 1` and `0 χ ≥ 0`. -/
def withZeroRow : System 2 1 := ⟨![![1], ![0]], ![1, 0]⟩

/-- The appendix's program can have two equal constraints, although the rows of `Γ` all differ. -/
theorem normalisation_repeats_a_row : ∃ S : System 2 1, (∀ i j, S.Γ i = S.Γ j → i = j) ∧
    ∃ i j, i ≠ j ∧ S.normalise.A i = S.normalise.A j ∧ S.normalise.b i = S.normalise.b j :=
  ⟨withZeroRow, compute, 1, 4, compute⟩

end SlideJump
