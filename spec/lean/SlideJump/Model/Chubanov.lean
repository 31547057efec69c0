import SlideJump.Model.Algorithm

/-! # Chubanov's method, as `sjref/paper/feasibility` runs it

A round is a relation. Floats only choose which search has the turn and which vector it checks, so a theorem
about rounds holds whatever they propose. -/
namespace SlideJump.Chubanov
variable {m n : Nat}

/-- The range of `Z`, or else the kernel of `Zᵀ`. Each is the orthogonal complement of the other. -/
def space (Z : Mat n m) : Bool → Vec n → Prop
  | true, x => ∃ y, x = Z *ᵥ y
  | false, x => Zᵀ *ᵥ x = 0

/-- `_decide` divides each row of its matrix by a positive size, to get `Z`. This takes a vector back. -/
def restore (size : Vec n) : Bool → Vec n → Vec n
  | true, x => fun i => size i * x i
  | false, x => fun i => x i / size i

/-- The total size of the negative entries. -/
def deficit (s : Vec n) : Rat := ∑ j, max (-s j) 0

/-- `cut`: the largest `k`, up to the last argument, with `2 ^ k * deficit s ≤ s j` and `0 < s j`; or 0. -/
def halvings (s : Vec n) (j : Fin n) : Nat → Nat
  | 0 => 0
  | k + 1 => if 0 < s j ∧ 2 ^ (k + 1) * deficit s ≤ s j then k + 1 else halvings s j k

/-- One search: a subspace, its first scales, and the depth of each coordinate. -/
structure Search (n : Nat) where
  space : Vec n → Prop
  scale : Fin n → Int
  limit : Nat
  depth : Fin n → Nat

namespace Search
variable (S : Search n)

/-- The coordinate has not been dropped. -/
abbrev Keeps (j : Fin n) : Prop := S.depth j ≤ S.limit

def factor (j : Fin n) : Rat := 2 ^ S.scale j * 2 ^ S.depth j
def stretch (x : Vec n) : Vec n := fun j => S.factor j * x j
def shrink (z : Vec n) : Vec n := fun j => z j / S.factor j

/-- The scaled copy of the vectors that vanish at every dropped coordinate. -/
def Scaled (z : Vec n) : Prop := S.space (S.shrink z) ∧ ∀ j, ¬ S.Keeps j → z j = 0

/-- A round accepts a positive vector of the scaled copy, -/
def Point (z : Vec n) : Prop := S.Scaled z ∧ ∀ j, S.Keeps j → 0 < z j

/-- or a normal to it that halves some coordinate. -/
def Cut (s : Vec n) : Prop :=
  (∀ z, S.Scaled z → s ⬝ z = 0) ∧ (∀ j, ¬ S.Keeps j → s j = 0) ∧ ∃ j, halvings s j 1 ≠ 0

/-- The depths after a cut. -/
def deepen (s : Vec n) : Fin n → Nat := fun j => S.depth j + halvings s j (S.limit + 1)

/-- A step of `_exact_perceptron`, which starts at 0 if no proposal is accepted. It stops once the
projection `p` of `u` is a point, or `u - p` is a cut. -/
def Step (u next : Vec n) : Prop :=
  ∃ p j, IsProjection S.Scaled u p ∧ ¬ S.Cut (u - p) ∧ S.Keeps j ∧ p j ≤ 0 ∧ next = u + unit j

end Search

/-- One call. It seeks a positive vector in `L`, which is the range of `Z` or the kernel of `Zᵀ`. -/
structure Call (n m : Nat) where
  Z : Mat n m
  inRange : Bool
  scale : Fin n → Int
  H : Nat

/-- The depths of the search on `L`, and the limit and the depths of the search on its complement. -/
structure State (n : Nat) where
  full : Fin n → Nat
  limit : Nat
  depth : Fin n → Nat

namespace Call
variable (C : Call n m)

/-- `Z` is an integer matrix with a row. Its rank is at most `r`, and row `i` is no longer than `2 ^ k i`.
`H` is at least the sum of the `r` largest `k`, plus the spread of the first scales. -/
structure Sized (r : Nat) (k : Fin n → Nat) (spread : Nat) : Prop where
  nonempty : 0 < n
  integer : ∀ i j, (C.Z i j).den = 1
  rank : RankAtMost C.Z r
  lengths : ∀ i, C.Z i ⬝ C.Z i ≤ 2 ^ k i * 2 ^ k i
  scales : ∀ i j, C.scale i ≤ C.scale j + spread
  hadamard : ∀ rows : List (Fin n), rows.Nodup → rows.length ≤ r → (rows.map k).sum + spread ≤ C.H

def roundBound : Nat := 5 * n * (C.H + 1)

def start : State n := ⟨fun _ => 0, min 32 C.H, fun _ => 0⟩

/-- `_full_support`, which gives up once a depth passes `H`. -/
def onL (X : State n) : Search n := ⟨space C.Z C.inRange, C.scale, C.H, X.full⟩
abbrev GoesOnL (X : State n) : Prop := ∀ j, X.full j ≤ C.H
def afterL (X : State n) (s : Vec n) : State n := { X with full := (C.onL X).deepen s }

/-- `_maximum_support`. With no coordinate left at depth 0 it starts again with twice the limit, up to `H`,
and there it gives up. -/
def onComplement (X : State n) : Search n := ⟨space C.Z !C.inRange, fun j => -C.scale j, X.limit, X.depth⟩
abbrev GoesOnComplement (X : State n) : Prop := ∃ j, X.depth j = 0
def afterComplement (X : State n) (s : Vec n) : State n :=
  let depth := (C.onComplement X).deepen s
  if X.limit < C.H ∧ ∀ j, depth j ≠ 0 then { X with limit := min (2 * X.limit) C.H, depth := fun _ => 0 }
  else { X with depth }

/-- A round that does not end the call. -/
inductive Round (X : State n) : State n → Prop
  | onL {s} : C.GoesOnL X → (C.onL X).Cut s → (∃ j, s j < 0) → Round X (C.afterL X s)
  | onComplement {s} : GoesOnComplement X → (C.onComplement X).Cut s → Round X (C.afterComplement X s)

/-- The last round: `true` with a vector that solves the problem, or `false` with a witness. -/
inductive Answers (X : State n) : Bool → Vec n → Prop
  | point {z} : C.GoesOnL X → (C.onL X).Point z → Answers X true ((C.onL X).shrink z)
  | normal {s} : C.GoesOnL X → (C.onL X).Cut s → (∀ j, 0 ≤ s j) → Answers X false ((C.onL X).stretch s)
  | witness {z} : GoesOnComplement X → (C.onComplement X).Point z →
      Answers X false ((C.onComplement X).shrink z)

end SlideJump.Chubanov.Call
