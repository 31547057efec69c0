import SlideJump.Proofs.Cube.Edges
import SlideJump.Proofs.Cube.Order

/-! # The vertices and edges of the projective cube -/
namespace SlideJump.Cube
variable {n : Nat} {σ τ : Nat → Bool}

/-- The vector of `f 1, f 2, …`. -/
def entries (n : Nat) (f : Nat → Rat) : Vec (n + 1) := fun j => f (j.val + 1)

theorem g_dot {f : Nat → Rat} (zero : f 0 = 0) (m) : g n m ⬝ entries n f =
    (if m.val % 2 = 1 then -f (n - m.val / 2 + 1) else f (n - m.val / 2 + 1)) - f (n - m.val / 2) / 3 := by
  have le := Nat.sub_le n (m.val / 2)
  unfold g
  generalize n - m.val / 2 = i at *
  have one (k : Nat) (a : Rat) (le : k ≤ n + 1) :
      (fun j => if j.val + 1 = k then a else 0) ⬝ entries n f = a * f k := by
    cases k with
    | zero => rw [zero, Rat.mul_zero]; exact dot_eq_zero (by simp)
    | succ k => rw [dot, sum_single ⟨k, le⟩ fun j ne => by simp [Fin.val_ne_of_ne ne]]; simp [entries]
  have := add_dot (fun j => if j.val + 1 = i + 1 then (if m.val % 2 = 1 then -1 else 1) else 0)
    (fun j => if j.val + 1 = i then -1 / 3 else 0) (entries n f)
  rw [one _ _ (by omega), one _ _ (by omega)] at this
  refine Eq.trans (congrArg (· ⬝ _) (funext fun j => ?_)) (this.trans (by grind))
  show _ = (_ + _ : Rat)
  grind

theorem A_dot (m) (d : Vec (n + 1)) :
    (cube n).A m ⬝ d = g n m ⬝ d + (g n m ⬝ p n - h n m - g n m (.last n)) * d (.last n) := by
  have : (cube n).A m = g n m + (g n m ⬝ p n - h n m - g n m (.last n)) • unit (.last n) := funext fun j => by
    simp only [cube, add_apply, smul_apply, unit]
    by_cases last : j = .last n
    · simp [last]; grind
    · simp [last, show j.val ≠ n from Fin.val_ne_of_ne last, Rat.add_zero]
  rw [this, add_dot, smul_dot, unit_dot]

theorem c_dot (d : Vec (n + 1)) : (cube n).c ⬝ d = d (.last n) := unit_dot ..

theorem t_bounds (n : Nat) : 0 < t n ∧ t n ≤ 1 := by
  induction n with
  | zero => decide +kernel
  | succ n ih => rw [t, Rat.pow_succ, ← t]; grind

/-- `A c` holds the slacks at `p`, which lies inside the cube. -/
theorem positive (n : Nat) : (cube n).AcPositive := fun m => by
  have := t_bounds n
  rw [show (cube n).c = unit _ from rfl, dot_unit]
  simp only [cube, Fin.val_last, if_true, h]
  rw [show p n = entries n fun | 0 => 0 | j + 1 => if j = n then 1 - t n / 2 else t n / 2 from rfl, g_dot rfl]
  have le := Nat.sub_le n (m.val / 2)
  generalize n - m.val / 2 = i at *
  cases i <;> simp only <;> grind

/-- How far a vertex lies under `p`. -/
def gap (n : Nat) (σ : Nat → Bool) : Rat := 1 - t n / 2 - height σ (n + 1)

/-- The vertex in homogeneous coordinates. The top vertex has no image on our side of infinity. -/
def lift (n : Nat) (σ : Nat → Bool) : Vec (n + 1) :=
  entries n (height σ) - p n + (1 + gap n σ) • unit (.last n)

def vertex (n : Nat) (σ : Nat → Bool) : Vec (n + 1) := (gap n σ)⁻¹ • lift n σ

def slack (n : Nat) (σ : Nat → Bool) (m : Fin (2 * (n + 1))) : Rat := g n m ⬝ entries n (height σ) - h n m

def row (n : Nat) (σ : Nat → Bool) (i : Fin (n + 1)) : Fin (2 * (n + 1)) :=
  ⟨2 * (n - i.val) + (σ i).toNat, by have := Bool.toNat_le (σ i); omega⟩

def edge (n : Nat) (σ : Nat → Bool) (i : Fin (n + 1)) : Vec (n + 1) :=
  lift n (flip σ i) - gap n (flip σ i) • vertex n σ

theorem row_parts (σ : Nat → Bool) (i : Fin (n + 1)) :
    n - (row n σ i).val / 2 = i.val ∧ ((row n σ i).val % 2 = 1 ↔ σ i) := by
  cases h : σ i <;> simp [row, h] <;> omega

theorem row_eq_iff {i j : Fin (n + 1)} : row n σ i = row n τ j ↔ i = j ∧ σ i = τ j := by
  cases hσ : σ i <;> cases hτ : τ j <;> simp [row, hσ, hτ, Fin.ext_iff] <;> omega

theorem row_antitone {i j : Fin (n + 1)} (lt : i < j) : row n σ j < row n σ i := by
  have := Bool.toNat_le (σ j)
  simp only [row, Fin.lt_def] at *; omega

theorem exists_row (m : Fin (2 * (n + 1))) : ∃ τ i, m = row n τ i :=
  ⟨fun _ => m.val % 2 = 1, ⟨n - m.val / 2, by omega⟩, Fin.ext (by
    by_cases odd : m.val % 2 = 1 <;> simp [row, odd] <;> omega)⟩

theorem slack_row (σ τ : Nat → Bool) (i : Fin (n + 1)) :
    0 ≤ slack n σ (row n τ i) ∧ (slack n σ (row n τ i) = 0 ↔ σ i = τ i) := by
  have := height_bounds σ i
  simp only [slack, g_dot (f := height σ) rfl, h, row_parts, height]
  cases σ i <;> cases τ i <;> simp <;> grind

theorem lift_last : lift n σ (.last n) = 1 := by simp [lift, entries, p, unit, gap]; grind

theorem A_lift (m) : (cube n).A m ⬝ lift n σ = slack n σ m + gap n σ * (cube n).b m := by
  rw [A_dot, lift_last]; simp only [lift, dot_add, dot_sub, dot_smul, dot_unit, slack, cube]; grind

theorem cost : (cube n).c ⬝ vertex n σ = (gap n σ)⁻¹ := by simp [c_dot, vertex, lift_last]

theorem A_vertex (pos : 0 < gap n σ) (m) :
    (cube n).A m ⬝ vertex n σ = (cube n).b m + (gap n σ)⁻¹ * slack n σ m := by
  rw [vertex, dot_smul, A_lift, Rat.mul_add, ← Rat.mul_assoc, Rat.inv_mul_cancel _ (Rat.ne_of_gt pos),
    Rat.one_mul, Rat.add_comm]

theorem tight_iff (pos : 0 < gap n σ) (i) : (cube n).D (vertex n σ) (row n τ i) ↔ σ i = τ i := by
  have := Rat.inv_pos.2 pos
  have := @Rat.mul_eq_zero (gap n σ)⁻¹ (slack n σ (row n τ i))
  rw [LP.D, A_vertex pos, ← (slack_row σ τ i).2]
  generalize (gap n σ)⁻¹ = a at *
  grind

/-- A direction that keeps the rows of a vertex is, back in the cube, a multiple of that vertex. -/
theorem pinned (pos : 0 < gap n σ) (d : Vec (n + 1)) (ker : ∀ i, (cube n).A (row n σ i) ⬝ d = 0) : d = 0 := by
  generalize last : d (.last n) = s
  let y := d + s • (p n - unit (.last n))
  let f : Nat → Rat := fun | 0 => 0 | j + 1 => y (Fin.ofNat _ j)
  have same : y = entries n f := funext fun j => by simp [entries, f]
  have multiple (i) (le : i ≤ n + 1) : f i = s * height σ i := by
    induction i with
    | zero => simp [f, height]
    | succ i ih =>
      have dot := g_dot (f := f) rfl (row n σ ⟨i, le⟩)
      have zero := ker ⟨i, le⟩
      rw [← same] at dot
      simp only [A_dot, last, y, dot_add, dot_smul, dot_sub, dot_unit, h, row_parts, ih (by omega)] at dot zero
      rw [height]
      cases hσ : σ i <;> simp only [hσ, if_true, Bool.false_eq_true, if_false] at dot zero ⊢ <;>
        clear ih ker same <;> grind
  have entry (j : Fin (n + 1)) : d j + s * (p n j - unit (.last n) j) = s * height σ (j + 1) :=
    (congrFun same j).trans (multiple _ j.isLt)
  have : s * gap n σ = 0 := by
    have := entry (.last n)
    simp only [last, p, unit, Fin.val_last, if_true] at this
    rw [gap]; clear entry multiple same ker; grind
  obtain rfl := (Rat.mul_eq_zero.1 this).resolve_right (Rat.ne_of_gt pos)
  exact funext fun j => by simpa [Rat.add_zero] using entry j

theorem corner (pos : 0 < gap n σ) : (cube n).Corner (vertex n σ) (row n σ) (edge n σ) := by
  have rate (i j) : (cube n).A (row n σ j) ⬝ edge n σ i = slack n (flip σ i) (row n σ j) := by
    rw [edge, dot_sub, dot_smul, A_lift, (tight_iff pos j).2 rfl, Rat.add_sub_cancel]
  refine ⟨fun m => ?_, fun m => ?_, pinned pos, fun i j ne => ?_, fun i => ?_⟩
  · obtain ⟨τ, i, rfl⟩ := exists_row m
    have := Rat.mul_nonneg (Rat.le_of_lt (Rat.inv_pos.2 pos)) (slack_row σ τ i).1
    simpa only [A_vertex pos, Rat.add_zero] using (Rat.add_le_add_left (c := (cube n).b _)).2 this
  · obtain ⟨τ, i, rfl⟩ := exists_row m
    simp [tight_iff pos, row_eq_iff]
  · rw [rate, (slack_row ..).2]; simp [flip, Fin.val_ne_of_ne ne]
  · rw [rate]
    exact Rat.lt_of_le_of_ne (slack_row ..).1 fun zero => by simpa [flip] using (slack_row ..).2.1 zero.symm

/-- Every vertex but the top one. -/
abbrev Below (n : Nat) (σ : Nat → Bool) : Prop := rank σ (n + 1) ≤ 2 ^ (n + 1) - 2

theorem gap_pos (below : Below n σ) : 0 < gap n σ := by
  have := (height_le (Nat.le_trans below (Nat.le_of_eq (second_last n).2.symm))).1
  rw [(second_last n).1, ← t] at this
  have := t_bounds n
  rw [gap]; grind

/-- The cost rises with the rank. -/
theorem cost_lt (below : Below n σ) (lt : rank τ (n + 1) < rank σ (n + 1)) :
    (cube n).c ⬝ vertex n τ < (cube n).c ⬝ vertex n σ := by
  have pos := gap_pos below
  have lt : gap n σ < gap n τ := by have := (height_le (Nat.le_of_lt lt)).2 lt; simp only [gap]; grind
  have far := Std.lt_trans pos lt
  have := Rat.mul_lt_mul_of_pos_right lt (Rat.inv_pos.2 far)
  rw [Rat.mul_inv_cancel _ (Rat.ne_of_gt far), ← Rat.mul_inv_cancel _ (Rat.ne_of_gt pos)] at this
  simpa only [cost] using Rat.lt_of_mul_lt_mul_left this (Rat.le_of_lt pos)

theorem cost_le (below : Below n σ) (le : rank τ (n + 1) ≤ rank σ (n + 1)) :
    (cube n).c ⬝ vertex n τ ≤ (cube n).c ⬝ vertex n σ := by
  rcases Nat.lt_or_eq_of_le le with lt | eq
  · exact Rat.le_of_lt (cost_lt below lt)
  · simp only [cost, gap, Rat.le_antisymm (height_le le).1 (height_le (Nat.le_of_eq eq.symm)).1, Rat.le_refl]

theorem lower_of_descent (below : Below n σ) {i} (descent : (cube n).c ⬝ edge n σ i < 0) :
    rank (flip σ i) (n + 1) < rank σ (n + 1) := Nat.lt_of_not_le fun le => by
  have pos := gap_pos below
  have le : gap n (flip σ i) ≤ gap n σ := by have := (height_le le).1; simp only [gap]; grind
  have := Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt (Rat.inv_pos.2 pos))
  rw [Rat.mul_inv_cancel _ (Rat.ne_of_gt pos)] at this
  rw [edge, dot_sub, dot_smul, cost, c_dot, lift_last] at descent
  exact Rat.not_lt.2 ((Rat.le_iff_sub_nonneg ..).1 this) descent

theorem shared {i : Nat} (below : Below n σ) (below' : Below n (flip σ i)) {j : Fin (n + 1)} (ne : j.val ≠ i) :
    (cube n).D (vertex n σ) (row n σ j) ∧ (cube n).D (vertex n (flip σ i)) (row n σ j) := by
  simp [tight_iff (gap_pos below), tight_iff (gap_pos below'), flip, ne]

/-- A flip that lowers the rank is an edge down. -/
theorem segment (below : Below n σ) {i : Fin (n + 1)} (lt : rank (flip σ i) (n + 1) < rank σ (n + 1)) :
    (cube n).Segment (vertex n σ) (vertex n (flip σ i)) ∧
      ∃ s : Rat, 0 < s ∧ edge n σ i = s • (vertex n (flip σ i) - vertex n σ) := by
  have below' : Below n (flip σ i) := Nat.le_trans (Nat.le_of_lt lt) below
  have pos := gap_pos below
  have pos' := gap_pos below'
  have along : edge n σ i = gap n (flip σ i) • (vertex n (flip σ i) - vertex n σ) := funext fun j => by
    have := Rat.mul_inv_cancel _ (Rat.ne_of_gt pos')
    simp only [edge, sub_apply, smul_apply, vertex.eq_1 n (flip σ i)]
    generalize (gap n (flip σ i))⁻¹ = a at this
    clear lt below below'; grind
  refine ⟨⟨(corner pos).feasible, (corner pos').feasible, cost_lt below lt, fun d ker => ?_,
    row n (flip σ i) i, (corner pos').own i, ?_⟩, _, pos', along⟩
  · obtain ⟨s, rfl⟩ := (corner pos).line (i := i) fun j ne => ker _ (shared below below' (Fin.val_ne_of_ne ne))
    exact ⟨s * gap n (flip σ i), along ▸ LP.smul_smul ..⟩
  · exact Rat.lt_of_le_of_ne ((corner pos).feasible _) fun eq => by
      simpa [flip] using (tight_iff pos i).1 eq.symm

/-- `x` is a vertex with `k` cheaper ones. -/
def Level (n k : Nat) (x : Vec (n + 1)) : Prop := ∃ σ, Below n σ ∧ rank σ (n + 1) = k ∧ x = vertex n σ

theorem Level.stalls {k x} : Level n k x → (cube n).Stalls x
  | ⟨_, below, _, eq⟩ => eq ▸ (corner (gap_pos below)).stalls

theorem Level.optimal {x} : Level n 0 x → (cube n).Optimal x := by
  rintro ⟨σ, below, zero, rfl⟩
  have here := corner (gap_pos below)
  refine LP.optimal_of_cone here.feasible fun v cone => Rat.not_lt.1 fun descent => ?_
  obtain ⟨i, -, down⟩ := here.descends cone descent
  exact Nat.not_lt_zero _ (zero ▸ lower_of_descent below down)

theorem start_eq (n : Nat) : cubeStart n = vertex n (second n) + (1 : Rat) • (cube n).c := funext fun j => by
  simp only [cubeStart, add_apply, smul_apply, Rat.one_mul, image, vertex, Rat.div_def, Rat.mul_comm _⁻¹]
  congr 2
  · by_cases last : j = .last n
    · simp [last, lift_last]
    · have ne : j.val ≠ n := Fin.val_ne_of_ne last
      simp [lift, entries, unit, last, ne, (second_early (i := j) (n := n) (by omega)).1, Rat.add_zero,
        Rat.div_def]
  · simp [gap, p, (second_last n).1, t]

theorem below_second (n : Nat) : Below n (second n) := Nat.le_of_eq (second_last n).2

theorem first_slide (n : Nat) : (cube n).Slide (cubeStart n) (vertex n (second n)) :=
  have here := corner (gap_pos (below_second n))
  start_eq n ▸ LP.slide_from_above (positive n) here.feasible ⟨_, here.own 0⟩ (by decide)

theorem input (n : Nat) : (cube n).Input (cubeStart n) := by
  refine ⟨positive n, fun x hx => ?_, fun m => ?_⟩
  · have zero (k) : rank (fun _ => false) k = 0 := by induction k <;> simp [rank, *]
    have below : Below n fun _ => false := by simp [Below, zero]
    exact Rat.le_trans (Rat.le_of_lt (Rat.inv_pos.2 (gap_pos below)))
      (cost ▸ (Level.optimal ⟨_, below, zero _, rfl⟩).2 x hx)
  · have := positive n m
    have := (corner (gap_pos (below_second n))).feasible m
    rw [start_eq]; grind

/-- A rule that leads from each vertex to the next cheaper one makes `2^N - 2` jumps. -/
theorem takesJumps {jump : Vec (n + 1) → Vec (n + 1) → Prop}
    (loose : ∀ {x y}, jump x y → (cube n).Feasible x →
      (cube n).Stalls x ∧ (cube n).Feasible y ∧ (cube n).c ⬝ y < (cube n).c ⬝ x)
    (step : ∀ {k x}, Level n (k + 1) x →
      (∃ y, jump x y) ∧ ∀ y, jump x y → ∃ w, Level n k w ∧ (cube n).SlidesTo y w) :
    (cube n).TakesJumps (fun x y => (cube n).Slide x y ∨ jump x y) (cubeStart n) (2 ^ (n + 1) - 2) :=
  LP.takesJumps_of_levels (Level n) loose Level.stalls Level.optimal step (input n).feasible
    ⟨_, ⟨_, below_second n, (second_last n).2, rfl⟩, .slide (first_slide n) .there⟩

end SlideJump.Cube
