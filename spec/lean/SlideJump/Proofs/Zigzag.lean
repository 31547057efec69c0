import SlideJump.Proofs.Instances
import SlideJump.Proofs.LayeredMoves

/-! # The stored case `layered-zigzag`, on which the model makes the slides that the Python makes -/
namespace SlideJump
variable {M N : Nat}

def combine : List Rat → List (Vec N) → Vec N
  | t :: weights, a :: rows => t • a + combine weights rows
  | _, _ => 0

theorem combine_dot {z : Vec N} : ∀ (weights : List Rat) {rows}, Kernel rows z → combine weights rows ⬝ z = 0
  | [], _, _ | _ :: _, [], _ => zero_dot z
  | _ :: weights, a :: _, ker => by
    simp [combine, ker a (.head _), combine_dot weights fun b h => ker b (.tail _ h), Rat.add_zero]

/-- A slide's witnesses: its classes, its number of links, and the weights on that link and on the later ones. -/
theorem LP.layeredDirection_of {P : LP M N} {x u : Vec N} (L : List (Layer M)) (k : Nat) (μ beyond : List Rat)
    (h : ∃ _ : k < (links P.A [] L).length,
      ((∀ m, ∃ l ∈ L, m ∈ l.1 :: l.2) ∧ (∀ l ∈ L, ∀ m ∈ l.2, P.slack x m = P.slack x l.1) ∧
        L.Pairwise fun l l' => P.slack x l.1 < P.slack x l'.1) ∧
      (Kernel (links P.A [] L)[k] u ∧ -P.c - u = combine μ (links P.A [] L)[k]) ∧ u ≠ 0 ∧
      (∀ next ∈ (links P.A [] L).drop (k + 1), -P.c - 0 = combine beyond next) ∧ P.Cone x u) :
    P.LayeredDirection x u :=
  have ⟨within, ⟨all, level, sorted⟩, ⟨ker, rest⟩, ne, zeros, cone⟩ := h
  ⟨⟨L, ⟨all, level, sorted⟩, (links P.A [] L).take k, _, _,
    by rw [List.getElem_cons_drop within, List.take_append_drop],
    ⟨ker, fun _ => rest ▸ combine_dot μ⟩, ne,
    fun next mem => ⟨fun _ _ => dot_zero _, fun _ => zeros next mem ▸ combine_dot beyond⟩⟩, cone⟩

/-- Four rows with `Ac = (1, 3, 1, 3)`. -/
def zigzag : LP 4 2 := ⟨![![5, 1], ![6, 3], ![-2, 1], ![-3, 3]], ![-21, 0, -2, 0], ![0, 1]⟩

namespace zigzag
open LP

def path : Nat → Vec 2
  | 0 => ![-8, 19]
  | 1 => ![-7, 14]
  | 2 => ![5, 8]
  | 3 => ![2, 2]
  | 4 => ![-2/5, 4/5]
  | _ => ![0, 0]

theorem input : zigzag.Input (path 0) := ⟨compute, boundedByZero_of_floor ![0, 1/9, 0, 2/9] compute, compute⟩

theorem leaves_vertex : zigzag.LayeredDirection (path 1) ![2/5, -1/5] :=
  layeredDirection_of [(0, [1]), (2, []), (3, [])] 1 [-2/5] [-5/9, 1/9] compute

theorem slides : Chain zigzag.LayeredSlide path 5
  | 0, _ => ⟨![5/26, -25/26], 26/5,
    layeredDirection_of [(0, []), (1, []), (2, []), (3, [])] 3 [-1/26] [2/3, -5/9] compute, compute⟩
  | 1, _ => ⟨_, 30, leaves_vertex, compute⟩
  | 2, _ => ⟨![-2/5, -4/5], 15/2,
    layeredDirection_of [(2, []), (3, []), (0, [1])] 3 [-1/5] [1, -2/3] compute, compute⟩
  | 3, _ => ⟨![-2/5, -1/5], 6,
    layeredDirection_of [(2, [3]), (1, []), (0, [])] 1 [-2/5] [-2/3, 1/3] compute, compute⟩
  | 4, _ => ⟨![2/5, -4/5], 1,
    layeredDirection_of [(1, []), (2, [3]), (0, [])] 2 [-1/15] [-1/15, -2/5] compute, compute⟩

/-- The events rule cuts the second slide short, where row 2 meets rows 0 and 1. -/
theorem cut : zigzag.EventSlide (path 1) ![-19/7, 83/7] := by
  refine ⟨_, 30, 75/7, leaves_vertex, compute, compute, compute, compute, compute, ?_⟩
  rintro s pos lt ⟨i, j, apart, level⟩
  obtain rfl := (level_iff apart pos).1 level
  clear level
  revert i j
  decide +kernel

end zigzag
end SlideJump
