import SlideJump.Model.Algorithm

/-! # Section 3.3.3: the layered variant, in its two readings -/
namespace SlideJump
variable {M N : Nat}

/-- A class of rows in some order: its first row, and the others. -/
abbrev Layer (M : Nat) := Fin M × List (Fin M)

/-- The matrices `above`, φ₁, ψ₁, φ₂, ψ₂, …, each as the list of its rows. φ adds the differences within the next
class, and ψ adds the first row of that class. -/
def links (A : Mat M N) (above : List (Vec N)) : List (Layer M) → List (List (Vec N))
  | [] => [above]
  | (first, others) :: farther =>
    let φ := above ++ others.map fun m => A m - A first
    above :: φ :: links A (φ ++ [A first]) farther

/-- `z` lies in the kernel of these rows. -/
abbrev Kernel (rows : List (Vec N)) (z : Vec N) : Prop := ∀ a ∈ rows, a ⬝ z = 0

/-- Of the projections of `w` on the kernels of these matrices, `u` is the last that is not 0. -/
def IsLastNonzero (chain : List (List (Vec N))) (w u : Vec N) : Prop :=
  ∃ earlier link later, chain = earlier ++ link :: later ∧
    IsProjection (Kernel link) w u ∧ u ≠ 0 ∧ ∀ next ∈ later, IsProjection (Kernel next) w 0

namespace LP
variable (P : LP M N)

def slack (x : Vec N) (m : Fin M) : Rat := P.A m ⬝ x - P.b m

/-- `L` lists the rows in classes of equal slack, nearest class first, in any order within a class. -/
structure Layers (x : Vec N) (L : List (Layer M)) : Prop where
  all : ∀ m, ∃ l ∈ L, m ∈ l.1 :: l.2
  level : ∀ l ∈ L, ∀ m ∈ l.2, P.slack x m = P.slack x l.1
  sorted : L.Pairwise fun l l' => P.slack x l.1 < P.slack x l'.1

/-- Step 3: `u` is the last nonzero projection of `-c` along the chain, and breaks no tight row. The chain starts
with no rows at all, so that `u = -c` where φ₁ already leaves no direction. -/
def LayeredDirection (x u : Vec N) : Prop :=
  (∃ L, P.Layers x L ∧ IsLastNonzero (links P.A [] L) (-P.c) u) ∧ ∀ m, P.D x m → 0 ≤ P.A m ⬝ u

/-- Steps 10 and 11 as printed, along that direction. -/
def LayeredSlide (x y : Vec N) : Prop := ∃ u g, P.LayeredDirection x u ∧ P.LeastRatio x u g ∧ y = x + g • u

/-- Two rows of different slack at `x` are level at `y`. -/
abbrev Meet (x y : Vec N) : Prop := ∃ i j, P.slack x i ≠ P.slack x j ∧ P.slack y i = P.slack y j

/-- The slide ends at the ratio test, or before it as soon as two rows of different slack become level. -/
def EventSlide (x y : Vec N) : Prop :=
  ∃ u g t, P.LayeredDirection x u ∧ P.LeastRatio x u g ∧ 0 < t ∧ t ≤ g ∧ y = x + t • u ∧
    (t = g ∨ P.Meet x y) ∧ ∀ s : Rat, 0 < s → s < t → ¬ P.Meet x (x + s • u)

/-- Steps 5, 7 and 8 as printed, where there is no direction to slide along. -/
def LayeredJump (x y : Vec N) : Prop :=
  (¬ ∃ u, P.LayeredDirection x u) ∧
    ∃ v h δ, P.Separates x v ∧ P.LeastRatio x v h ∧ 0 < δ ∧ δ < h ∧ y = x + δ • v

/-- Step 6: there is no direction to slide along, and the subsolver has no answer. -/
def LayeredReturns (x : Vec N) : Prop := (¬ ∃ u, P.LayeredDirection x u) ∧ ¬ ∃ v, P.Separates x v

/-- One turn of the variant `layered`. -/
def LayeredMove (x y : Vec N) : Prop := P.LayeredSlide x y ∨ P.LayeredJump x y

/-- One turn of the variant `layered-events`. -/
def EventMove (x y : Vec N) : Prop := P.EventSlide x y ∨ P.LayeredJump x y

end LP
end SlideJump
