import SlideJump.Proofs.Cube.Hostile
import SlideJump.Proofs.Cube.Sticking

/-! # Sections 3.1 and 3.3.2: exponentially many jumps on the projective cube

`cube n` is `projective-cube:N` for `N = n + 1`. It has `2N` rows. -/
namespace SlideJump
open LP Cube

/-- The projective cube meets the input conditions. With the oracle `edge` and `δ = h/4`, every move from a
feasible point is a move of Algorithm 1. There is a whole run from the cube's start, and every whole run makes
exactly `2^N - 2` jumps and returns an optimum. -/
theorem edge_oracle_exponential (n : Nat) :
    (cube n).Input (cubeStart n) ∧
    (∀ x y, (cube n).Feasible x → (cube n).EdgeMove x y → (cube n).Move x y) ∧
    (cube n).TakesJumps (cube n).EdgeMove (cubeStart n) (2 ^ (n + 1) - 2) := by
  refine ⟨input n, fun _ _ feasible => Or.imp_right (·.jump feasible),
    takesJumps (fun jump feasible => ?_) edge_step⟩
  exact ⟨jump.1, (Move.loose (.inr (jump.jump feasible)) feasible).improves feasible⟩

example := edge_oracle_exponential 2

/-- On the projective cube the sticking variant has a whole run. Whichever directions and `δ` it chooses, every
whole run makes exactly `2^N - 2` jumps and returns an optimum. -/
theorem sticking_exponential (n : Nat) :
    (cube n).TakesJumps (cube n).StickingMove (cubeStart n) (2 ^ (n + 1) - 2) :=
  takesJumps (fun ⟨stalls, _, _, _, _, _, keeps, least, pos, short, next⟩ feasible =>
    next ▸ ⟨stalls, least.feasible feasible pos (Rat.le_of_lt short), cost_falls pos keeps.2.2⟩) sticking_step

example := sticking_exponential 2

end SlideJump
