import SlideJump.Model.Variants
import SlideJump.Proofs.Finite
import SlideJump.Proofs.Projection

/-! # One turn of the loop -/
namespace SlideJump.LP
variable {M N : Nat} {P : LP M N} {x y u v d : Vec N} {h t : Rat} {m : Fin M}

/-! ## The ratio test -/

theorem ratio_mul (blocks : P.A m ⬝ d < 0) : P.ratio x d m * -(P.A m ⬝ d) = P.A m ⬝ x - P.b m :=
  Rat.div_mul_cancel (by grind)

theorem lt_ratio_iff (blocks : P.A m ⬝ d < 0) : t < P.ratio x d m ↔ P.b m < P.A m ⬝ (x + t • d) := by
  rw [ratio, Rat.lt_div_iff (by grind)]; grind

theorem le_ratio_iff (blocks : P.A m ⬝ d < 0) : t ≤ P.ratio x d m ↔ P.b m ≤ P.A m ⬝ (x + t • d) := by
  rw [← Rat.not_lt, ratio, Rat.div_lt_iff (by grind)]; grind

theorem exists_leastRatio (x : Vec N) (blocked : ∃ m, P.A m ⬝ d < 0) : ∃ h, P.LeastRatio x d h :=
  have ⟨m, blocks, least⟩ := exists_least (P.ratio x d) blocked
  ⟨_, ⟨m, blocks, rfl⟩, least⟩

theorem LeastRatio.pos (least : P.LeastRatio x d h) (hx : P.Feasible x) (hd : P.Cone x d) : 0 < h := by
  obtain ⟨m, blocks, rfl⟩ := least.1
  have := hx m
  have := hd m
  exact (lt_ratio_iff blocks).2 (by grind)

theorem LeastRatio.feasible (least : P.LeastRatio x d h) (hx : P.Feasible x) (pos : 0 < t) (le : t ≤ h) :
    P.Feasible (x + t • d) := by
  intro m
  by_cases blocks : P.A m ⬝ d < 0
  · exact (le_ratio_iff blocks).1 (Rat.le_trans le (least.2 m blocks))
  · have := Rat.mul_nonneg (Rat.le_of_lt pos) (Rat.not_lt.1 blocks)
    have := hx m
    grind

/-- The longest step makes a blocking row tight. -/
theorem LeastRatio.enters (least : P.LeastRatio x d h) : ∃ m, P.A m ⬝ d < 0 ∧ P.D (x + h • d) m := by
  obtain ⟨m, blocks, rfl⟩ := least.1
  exact ⟨m, blocks, by have := ratio_mul (x := x) blocks; grind⟩

theorem cost_falls (pos : 0 < t) (descent : P.c ⬝ d < 0) : P.c ⬝ (x + t • d) < P.c ⬝ x := by
  have := mul_neg_of_pos_of_neg pos descent; grind

theorem Ray.unbounded (ray : P.Ray d) (hx : P.Feasible x) : P.Unbounded := by
  intro bound
  obtain ⟨t, ht, -, nonneg⟩ := exists_quotient (max 0 (P.c ⬝ x - bound + 1)) (b := -(P.c ⬝ d)) (by grind)
  refine ⟨x + t • d, fun m => ?_, by grind⟩
  have := Rat.mul_nonneg (nonneg (by grind)) (ray.1 m)
  have := hx m
  grind

theorem BoundedByZero.not_unbounded (bounded : P.BoundedByZero) : ¬ P.Unbounded := fun unbounded =>
  have ⟨y, hy, negative⟩ := unbounded 0
  Rat.not_lt.2 (bounded y hy) negative

/-- A descent direction that the tight rows allow has a positive longest step, or is a ray. -/
theorem blocked_or_ray (hx : P.Feasible x) (hd : P.Cone x d) (descent : P.c ⬝ d < 0) :
    (∃ h, 0 < h ∧ P.LeastRatio x d h) ∨ P.Ray d := by
  by_cases blocked : ∃ m, P.A m ⬝ d < 0
  · obtain ⟨h, least⟩ := exists_leastRatio x blocked
    exact .inl ⟨h, least.pos hx hd, least⟩
  · exact .inr ⟨by grind, descent⟩

theorem BoundedByZero.blocked (bounded : P.BoundedByZero) (hx : P.Feasible x) (hd : P.Cone x d)
    (descent : P.c ⬝ d < 0) : ∃ h, 0 < h ∧ P.LeastRatio x d h :=
  (blocked_or_ray hx hd descent).resolve_right fun ray => bounded.not_unbounded (ray.unbounded hx)

/-! ## Directions -/

theorem cone_of_ker (ker : Ker P.A (P.D x) u) : P.Cone x u := fun m tight => by simp [ker m tight]

theorem cone_towards (hy : P.Feasible y) : P.Cone x (y - x) := fun m tight => by have := hy m; grind

theorem Projects.descent (hu : P.Projects x u) (ne : u ≠ 0) : P.c ⬝ u < 0 := by
  have := hu.2 u hu.1; have := dot_self_pos ne; grind

theorem Direction.cone (hd : P.Direction x d) : P.Cone x d := by
  rcases hd with ⟨hu, -⟩ | ⟨-, hv⟩
  · exact cone_of_ker hu.1
  · exact fun m tight => by have := hv.1 m tight; grind

theorem Direction.descent (hd : P.Direction x d) : P.c ⬝ d < 0 := by
  rcases hd with ⟨hu, ne⟩ | ⟨-, -, _⟩
  · exact hu.descent ne
  · grind

/-- The cost is constant on the face of a stall point. -/
theorem Stalls.cost_eq (stalls : P.Stalls x) (subset : ∀ m, P.D x m → P.D y m) : P.c ⬝ y = P.c ⬝ x := by
  have := stalls.2 (y - x) fun m tight => by have := subset m tight; grind
  grind

theorem Slide.not_stalls (slide : P.Slide x y) : ¬ P.Stalls x := fun stalls =>
  have ⟨_, _, hu, ne, _⟩ := slide
  ne (IsProjection.unique stalls hu)

theorem Returns.no_move (returns : P.Returns x) : ¬ P.Move x y
  | .inl slide => slide.not_stalls returns.1
  | .inr ⟨_, v, _, _, hv, _⟩ => returns.2 ⟨v, hv⟩

theorem returns_or_direction (P : LP M N) (x : Vec N) : P.Returns x ∨ ∃ d, P.Direction x d := by
  obtain ⟨u, hu⟩ := exists_projection P.A (P.D x) (-P.c)
  by_cases zero : u = 0
  · subst zero
    by_cases answer : ∃ v, P.Separates x v
    · exact .inr (answer.imp fun _ hv => .inr ⟨hu, hv⟩)
    · exact .inl ⟨hu, answer⟩
  · exact .inr ⟨u, .inl ⟨hu, zero⟩⟩

/-- The loop is never stuck. -/
theorem progress (hx : P.Feasible x) : P.Returns x ∨ (∃ y, P.Move x y) ∨ ∃ d, P.Escapes x d := by
  refine (P.returns_or_direction x).imp_right fun ⟨d, hd⟩ => ?_
  refine (blocked_or_ray hx hd.cone hd.descent).imp (fun ⟨h, pos, least⟩ => ?_) fun ray => ⟨d, hd, ray.1⟩
  rcases hd with ⟨hu, ne⟩ | ⟨stalls, hv⟩
  · exact ⟨_, .inl ⟨d, h, hu, ne, least, rfl⟩⟩
  · exact ⟨_, .inr ⟨stalls, d, h, h / 4, hv, least, by grind, by grind, rfl⟩⟩

theorem Escapes.ray (escapes : P.Escapes x d) : P.Ray d := ⟨escapes.2, escapes.1.descent⟩

/-! ## Every move is a loose move -/

theorem Slide.loose (slide : P.Slide x y) : P.LooseMove x y :=
  have ⟨u, g, hu, ne, least, next⟩ := slide
  .inl ⟨u, g, hu.1, hu.descent ne, least, next⟩

theorem Move.loose (move : P.Move x y) (hx : P.Feasible x) : P.LooseMove x y := by
  rcases move with slide | ⟨stalls, v, h, δ, hv, least, pos, lt, rfl⟩
  · exact slide.loose
  · exact .inr ⟨stalls, least.feasible hx pos (Rat.le_of_lt lt), cost_falls pos (by grind)⟩

theorem WeakMove.loose (move : P.WeakMove x y) (hx : P.Feasible x) : P.LooseMove x y :=
  move.imp_right fun ⟨stalls, _, _, _, _, descent, least, pos, le, next⟩ =>
    next ▸ ⟨stalls, least.feasible hx pos le, cost_falls pos descent⟩

theorem LooseMove.improves (move : P.LooseMove x y) (hx : P.Feasible x) :
    P.Feasible y ∧ P.c ⬝ y < P.c ⬝ x := by
  rcases move with ⟨u, g, ker, descent, least, rfl⟩ | ⟨-, better⟩
  · have pos := least.pos hx (cone_of_ker ker)
    exact ⟨least.feasible hx pos Rat.le_refl, cost_falls pos descent⟩
  · exact better

/-- From `x` to `y` the set `D` keeps all its rows and gains one. -/
def Grows (P : LP M N) (x y : Vec N) : Prop := (∀ m, P.D x m → P.D y m) ∧ ∃ m, ¬ P.D x m ∧ P.D y m

theorem LooseMove.grows (move : P.LooseMove x y) (slides : ¬ P.Stalls x) : P.Grows x y := by
  rcases move with ⟨u, g, ker, -, least, rfl⟩ | ⟨stalls, -⟩
  · obtain ⟨k, blocks, tight⟩ := least.enters
    exact ⟨fun m hm => by have := ker m hm; grind, k, fun hk => by have := ker k hk; grind, tight⟩
  · exact absurd stalls slides

theorem Slide.grows (slide : P.Slide x y) : P.Grows x y := slide.loose.grows slide.not_stalls

/-! ## The subsolver has an answer wherever the point can be improved -/

/-- Adding a little of a direction `e` with `A_D e > 0` makes a weak direction strict. -/
theorem strict_of_weak {e : Vec N} (he : ∀ m, P.D x m → 0 < P.A m ⬝ e) (hd : P.Cone x d)
    (descent : P.c ⬝ d < 0) : ∃ v, (∀ m, P.D x m → 0 < P.A m ⬝ v) ∧ P.c ⬝ v < 0 := by
  obtain ⟨t, ht, pos, -⟩ := exists_quotient (max 1 (P.c ⬝ e + 1)) (b := -(P.c ⬝ d)) (by grind)
  refine ⟨t • d + e, fun m tight => ?_, by grind⟩
  have := Rat.mul_nonneg (Rat.le_of_lt (pos (by grind))) (hd m tight)
  have := he m tight
  grind

theorem separates_of_strict (strict : ∃ v, (∀ m, P.D x m → 0 < P.A m ⬝ v) ∧ P.c ⬝ v < 0) :
    ∃ v, P.Separates x v := by
  obtain ⟨v, rows, descent⟩ := strict
  obtain ⟨ε, pos, cost, small⟩ := exists_below rows (a := -(P.c ⬝ v)) (by grind)
  obtain ⟨t, ht, -, nonneg⟩ := exists_quotient 1 pos
  have scale {a} (le : ε ≤ a) : 1 ≤ t * a := ht ▸ Rat.mul_le_mul_of_nonneg_left le (nonneg (by decide))
  exact ⟨t • v, fun m tight => by simpa using scale (small m tight), by have := scale cost; grind⟩

theorem exists_cheaper (hx : P.Feasible x) (h : ¬ P.Optimal x) : ∃ y, P.Feasible y ∧ P.c ⬝ y < P.c ⬝ x := by
  simpa [Rat.not_le] using not_and.1 h hx

theorem strict_of_not_optimal {e : Vec N} (he : ∀ m, P.D x m → 0 < P.A m ⬝ e) (hx : P.Feasible x)
    (h : ¬ P.Optimal x) : ∃ v, (∀ m, P.D x m → 0 < P.A m ⬝ v) ∧ P.c ⬝ v < 0 :=
  have ⟨_, hy, cheaper⟩ := exists_cheaper hx h
  strict_of_weak he (cone_towards hy) (by grind)

theorem optimal_of_cone (hx : P.Feasible x) (h : ∀ v, P.Cone x v → 0 ≤ P.c ⬝ v) : P.Optimal x :=
  ⟨hx, fun y hy => by have := h _ (cone_towards hy); grind⟩

theorem exists_feasible_step (hx : P.Feasible x) (hv : P.Cone x v) :
    ∃ ε : Rat, 0 < ε ∧ P.Feasible (x + ε • v) := by
  obtain ⟨ε, pos, small⟩ := exists_small_step (p := fun _ => True) (f := fun m => P.A m ⬝ x - P.b m)
    (g := fun m => P.A m ⬝ v) (fun m _ => by have := hx m; grind) fun m _ _ => hv m (by grind)
  exact ⟨ε, pos, fun m => by have := small m trivial; grind⟩

theorem Optimal.cone (optimal : P.Optimal x) (hv : P.Cone x v) : 0 ≤ P.c ⬝ v :=
  have ⟨_, pos, feasible⟩ := exists_feasible_step optimal.1 hv
  Rat.not_lt.1 fun descent => Rat.not_lt.2 (optimal.2 _ feasible) (cost_falls pos descent)

end SlideJump.LP
