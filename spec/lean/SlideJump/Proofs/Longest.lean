import SlideJump.Proofs.Moves

/-! # The longest step is determined, and so is a slide -/
namespace SlideJump.LP
variable {M N : Nat} {P : LP M N} {x y z d : Vec N} {g h : Rat}

/-- A step that ends on a blocking row at a feasible point is the longest one. -/
theorem leastRatio_of {m : Fin M} (feasible : P.Feasible (x + h • d)) (blocks : P.A m ⬝ d < 0)
    (tight : P.D (x + h • d) m) : P.LeastRatio x d h :=
  ⟨⟨m, blocks, by have := ratio_mul (x := x) blocks; grind⟩, fun k b => (le_ratio_iff b).2 (feasible k)⟩

theorem LeastRatio.same (a : P.LeastRatio x d g) (b : P.LeastRatio x d h) : g = h := by
  obtain ⟨m, blocks, rfl⟩ := a.1
  obtain ⟨k, blocks', rfl⟩ := b.1
  exact Rat.le_antisymm (a.2 k blocks') (b.2 m blocks)

theorem Slide.same : P.Slide x y → P.Slide x z → y = z := by
  rintro ⟨u, g, hu, -, least, rfl⟩ ⟨u', g', hu', -, least', rfl⟩
  obtain rfl := IsProjection.unique hu hu'
  rw [least.same least']

end SlideJump.LP
