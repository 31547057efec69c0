import SlideJump.Model.Complexity
import SlideJump.Proofs.Cone
import SlideJump.Proofs.Longest

/-! # Steep edges, and how each kind of move follows one -/
namespace SlideJump

theorem mul_sign (a b : Rat) : (0 ≤ a → 0 ≤ b → 0 ≤ a * b) ∧ (0 < a → 0 < b → 0 < a * b) :=
  ⟨Rat.mul_nonneg, Rat.mul_pos⟩

/-- Multiply out the scalar products, and finish by linear arithmetic. -/
macro "expand" : tactic =>
  `(tactic| (simp only [LP.D, dot_add, dot_smul, dot_neg, add_dot, smul_dot, neg_dot] at *; grind))

namespace LP
variable {M N : Nat} {P : LP M N} {x y d : Vec N} {δ ρ τ h : Rat}

/-- Row `m` is tight all along the segment from `x` to `x + d`. -/
abbrev Holds (P : LP M N) (x d : Vec N) (m : Fin M) : Prop := P.D x m ∧ P.A m ⬝ d = 0

/-- The segment from `x` to `x + d` lies on an edge, and the cost falls along it. -/
structure Edge (P : LP M N) (x d : Vec N) : Prop where
  first : P.Feasible x
  last : P.Feasible (x + d)
  descent : P.c ⬝ d < 0
  line : ∀ z, (∀ m, P.Holds x d m → P.A m ⬝ z = 0) → ∃ t : Rat, z = t • d

theorem Edge.between (e : P.Edge x d) (lo : 0 ≤ δ) (hi : δ ≤ 1) : P.Feasible (x + δ • d) := fun m => by
  have := e.first m; have := e.last m
  have := mul_sign δ (P.A m ⬝ (x + d) - P.b m); have := mul_sign (1 - δ) (P.A m ⬝ x - P.b m)
  expand

theorem Edge.length (e : P.Edge x d) : 0 < d ⬝ d :=
  dot_self_pos fun zero => by have := e.descent; simp [zero] at this

/-- No direction that respects the edge's own rows is steeper, and a row ends the edge abruptly. -/
structure Steep (P : LP M N) (x d : Vec N) : Prop extends P.Edge x d where
  shares : ∃ m, P.Holds x d m
  steep : ∀ z, (∀ m, P.Holds x d m → 0 ≤ P.A m ⬝ z) → P.c ⬝ d * d ⬝ z ≤ d ⬝ d * P.c ⬝ z
  enters : ∃ m, P.D (x + d) m ∧ P.A m ⬝ d ≤ 6 / 5 * P.c ⬝ d

namespace Steep

theorem stalls (e : P.Steep x d) : P.Stalls (x + d) := by
  refine ⟨fun _ _ => by simp, fun z ker => ?_⟩
  obtain ⟨t, rfl⟩ := e.line z fun m holds => ker m (by grind)
  obtain ⟨m, tight, blocks⟩ := e.enters
  have := ker m tight; have := e.descent
  have : t = 0 := by have := @Rat.mul_eq_zero t (P.A m ⬝ d); grind
  grind

theorem longest (e : P.Steep x d) {ρ : Rat} (pos : 0 < ρ) (total : h * ρ = 1 - δ) :
    x + δ • d + h • ρ • d = x + d ∧ P.LeastRatio (x + δ • d) (ρ • d) h := by
  have ends : x + δ • d + h • ρ • d = x + d := by funext i; grind
  obtain ⟨m, tight, blocks⟩ := e.enters
  have := mul_neg_of_pos_of_neg (b := P.A m ⬝ d) pos (by have := e.descent; grind)
  exact ⟨ends, leastRatio_of (m := m) (ends ▸ e.last) (by grind) (ends ▸ tight)⟩

theorem ne_zero (e : P.Steep x d) {ρ : Rat} (pos : 0 < ρ) : ρ • d ≠ 0 := fun zero => by
  have := mul_neg_of_pos_of_neg pos e.descent
  have := congrArg (P.c ⬝ ·) zero
  grind

/-- Inside the edge, only its own rows are tight. -/
theorem inside (e : P.Steep x d) (lo : 0 < δ) (hi : δ < 1) : Ker P.A (P.D (x + δ • d)) d := fun m tight => by
  have := e.first m; have := e.last m
  have := mul_sign δ (P.A m ⬝ (x + d) - P.b m); have := mul_sign (1 - δ) (P.A m ⬝ x - P.b m)
  expand

/-- From there a slide goes to its end. -/
theorem slide (e : P.Steep x d) (free : Ker P.A (P.D (x + δ • d)) d) : P.Slide (x + δ • d) (x + d) := by
  obtain ⟨ρ, hρ, pos, -⟩ := exists_quotient (-(P.c ⬝ d)) e.length
  replace pos := pos (by have := e.descent; grind)
  obtain ⟨g, hg, -⟩ := exists_quotient (1 - δ) pos
  refine ⟨ρ • d, g, ⟨fun m tight => by simp [free m tight], fun z ker => ?_⟩, e.ne_zero pos,
    (e.longest pos hg).2, (e.longest pos hg).1.symm⟩
  obtain ⟨t, rfl⟩ := e.line z fun m holds => ker m (by grind)
  grind

theorem projection (e : P.Steep x d) : ∃ ρ : Rat, 0 < ρ ∧ IsConeProjection (P.Cone x) (-P.c) (ρ • d) := by
  obtain ⟨ρ, hρ, pos, -⟩ := exists_quotient (-(P.c ⬝ d)) e.length
  replace pos := pos (by have := e.descent; grind)
  refine ⟨ρ, pos, fun m tight => ?_, by grind, fun z cone => ?_⟩
  · have := e.last m; have := mul_sign ρ (P.A m ⬝ d); grind
  · have := e.steep z fun m holds => cone m holds.1
    have := e.length
    have := mul_sign (d ⬝ d) (-(P.c ⬝ z) - ρ * d ⬝ z)
    have : P.c ⬝ d * d ⬝ z = -(ρ * d ⬝ d) * d ⬝ z := by grind
    grind

theorem coneMove (e : P.Steep x d) : P.ConeMove x (x + d) := by
  obtain ⟨ρ, pos, projects⟩ := e.projection
  obtain ⟨g, hg, -⟩ := exists_quotient (1 - 0) pos
  have := e.longest pos hg
  rw [show x + (0 : Rat) • d = x by funext i; grind] at this
  exact ⟨_, g, projects.nearest, e.ne_zero pos, this.2, this.1.symm⟩

/-- From above the edge, a slide falls straight on it. -/
theorem fall (e : P.Steep x d) (normal : P.Normalised) (lo : 0 ≤ δ) (hi : δ ≤ 1) (up : 0 < τ) :
    P.Slide (x + δ • d + τ • P.c) (x + δ • d) := by
  have ends : x + δ • d + τ • P.c + τ • -P.c = x + δ • d := by funext i; grind
  obtain ⟨m, holds⟩ := e.shares
  refine ⟨-P.c, τ, ⟨fun k tight => ?_, by grind⟩, fun zero => ?_,
    leastRatio_of (m := m) (ends.symm ▸ e.between lo hi) (by have := normal.slope m; grind) (by grind), ends.symm⟩
  · have := e.between lo hi k; simp only [D, dot_add, dot_smul, normal.slope] at *; grind
  · have := congrArg (P.c ⬝ ·) zero; have := normal.cost; grind

/-- A tilted step of less than half the longest does not get past the end of the edge. -/
theorem short (e : P.Steep x d) (normal : P.Normalised) (pos : 0 < ρ) (descent : P.c ⬝ (ρ • d + τ • P.c) < 0)
    (least : P.LeastRatio x (ρ • d + τ • P.c) h) (lo : 0 < δ) (hi : 2 * δ < h) : δ * ρ < 1 := by
  obtain ⟨m, tight, blocks⟩ := e.enters
  have rate : 2 * P.A m ⬝ (ρ • d + τ • P.c) < ρ * P.A m ⬝ d := by
    have := mul_sign ρ (6 / 5 * P.c ⬝ d - P.A m ⬝ d)
    simp only [dot_add, dot_smul, normal.slope, normal.cost] at descent ⊢; grind
  have negative : P.A m ⬝ d < 0 := by have := e.descent; grind
  have := least.feasible e.first (t := 2 * δ) (by grind) (by grind) m
  have := mul_sign δ (ρ * P.A m ⬝ d - 2 * P.A m ⬝ (ρ • d + τ • P.c))
  have := mul_sign (δ * ρ - 1) (-(P.A m ⬝ d))
  grind

end Steep

/-- The move along an edge that has the property `good`. -/
def Along (good : Vec N → Vec N → Prop) (x y : Vec N) : Prop := ∃ d, good x d ∧ y = x + d

/-- A path of `E` steep edges down to an optimum. No row stops a slide along the first. -/
structure SteepPath (P : LP M N) (X : Nat → Vec N) (E : Nat) : Prop where
  edges : Chain (Along P.Steep) X E
  opens : ∀ m, P.D (X 0) m → P.D (X 1) m
  ends : P.Optimal (X E)

end LP
end SlideJump
