import SlideJump.Proofs.Chubanov.Rounds

/-! # An instance: the line through (1, 4). One cut stretches it to the diagonal. -/
namespace SlideJump.Chubanov

def line : Call 2 1 := ⟨![![1], ![4]], true, ![0, 0], 2⟩

namespace line

def states : Nat → State 2
  | 0 => line.start
  | _ => line.afterL line.start ![4, -1]

theorem sized : line.Sized 1 ![0, 2] 0 where
  nonempty := compute
  integer := compute
  rank := ⟨![![1]], fun i => ⟨line.Z i, by revert i; exact compute⟩⟩
  lengths := compute
  scales := compute
  hadamard
    | [], _, _ => compute
    | [i], _, _ => by revert i; exact compute

theorem round : line.Round (states 0) (states 1) := by
  refine .onL compute ⟨fun z ⟨⟨y, hy⟩, _⟩ => ?_, compute⟩ compute
  have first := congrFun hy 0
  have second := congrFun hy 1
  simp [states, Search.shrink, Search.factor, Call.onL, Call.start, line, dot_one, dot_two] at first second ⊢
  grind

theorem answers : line.Answers (states 1) true ((line.onL (states 1)).shrink ![4, 4]) :=
  .point compute ⟨⟨⟨![1], compute⟩, compute⟩, compute⟩

theorem step : (line.onL line.start).Step 0 (0 + unit 0) :=
  ⟨0, 0, ⟨⟨⟨0, compute⟩, compute⟩, by simp [Rat.sub_self]⟩, fun cut => absurd cut.2.2 compute, compute⟩

end SlideJump.Chubanov.line
