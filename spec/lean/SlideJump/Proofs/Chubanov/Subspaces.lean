import SlideJump.Model.Chubanov
import SlideJump.Proofs.Farkas

/-! # A subspace and its complement -/
namespace SlideJump.Chubanov
variable {m n : Nat} {V : Vec n → Prop} {Z : Mat n m} {x y : Vec n} {side : Bool}

structure Linear (V : Vec n → Prop) : Prop where
  zero : V 0
  add {x y : Vec n} (t : Rat) : V x → V y → V (x + t • y)

theorem Linear.smul (lin : Linear V) (t : Rat) (mem : V x) : V (t • x) := by
  have := lin.add t lin.zero mem
  rwa [show 0 + t • x = t • x from funext fun _ => Rat.zero_add _] at this

theorem Linear.vanishing (lin : Linear V) (D : Fin n → Prop) : Linear fun x => V x ∧ ∀ j, D j → x j = 0 :=
  ⟨⟨lin.zero, by simp⟩, fun t hx hy => ⟨lin.add t hx.1 hy.1, fun j h => by simp [hx.2 j h, hy.2 j h, Rat.add_zero]⟩⟩

/-- Gram–Schmidt, one coordinate at a time. -/
theorem Linear.projects (lin : Linear V) (w : Vec n) : ∃ p, IsProjection V w p := by
  suffices ∀ (l : List (Fin n)) (V), Linear V → (∀ x j, V x → j ∉ l → x j = 0) → ∀ w, ∃ p, IsProjection V w p from
    this (List.finRange n) V lin (by simp [List.mem_finRange]) w
  clear lin w
  intro l
  induction l with
  | nil => exact fun V lin zero w => ⟨0, lin.zero, fun z hz => dot_eq_zero fun j => by simp [zero z j hz]⟩
  | cons j l ih =>
    intro V lin within w
    replace ih := ih _ (lin.vanishing (· = j)) fun x i hx out =>
      if same : i = j then hx.2 i same else within x i hx.1 (by simp [same, out])
    simp only [forall_eq] at ih
    obtain ⟨p, ⟨hp, pj⟩, orth⟩ := ih w
    by_cases flat : ∀ x, V x → x j = 0
    · exact ⟨p, hp, fun z hz => orth z ⟨hz, flat z hz⟩⟩
    obtain ⟨a, ha, ne⟩ : ∃ a, V a ∧ a j ≠ 0 := by simpa using flat
    obtain ⟨e, he, ej, normal⟩ : ∃ e, V e ∧ e j ≠ 0 ∧ ∀ z, V z ∧ z j = 0 → e ⬝ z = 0 := by
      obtain ⟨q, ⟨hq, qj⟩, normal⟩ := ih a
      exact ⟨_, lin.add (-1) ha hq, by simpa [qj, Rat.add_zero], fun z hz => by
        simpa [Rat.neg_mul, Rat.sub_eq_add_neg] using normal z hz⟩
    obtain ⟨t, ht, -⟩ := exists_quotient ((w - p) ⬝ e) (dot_self_pos (u := e) fun zero => ej (by simp [zero]))
    refine ⟨p + t • e, lin.add t hp he, fun z hz => ?_⟩
    obtain ⟨s, hs⟩ : ∃ s, z j + s * e j = 0 := ⟨-z j / e j, by rw [Rat.div_mul_cancel ej, Rat.add_neg_cancel]⟩
    have first := orth _ ⟨lin.add s hz he, hs⟩
    have second := normal _ ⟨lin.add s hz he, hs⟩
    simp only [dot_add, dot_smul, sub_dot, add_dot, smul_dot] at first second ht ⊢
    clear ih within orth normal flat
    grind

theorem space_linear (Z : Mat n m) : ∀ side, Linear (space Z side)
  | true => ⟨⟨0, funext (by simp)⟩, fun t ⟨u, hu⟩ ⟨v, hv⟩ => ⟨u + t • v, funext (by simp [hu, hv])⟩⟩
  | false => ⟨funext (by simp), fun t hx hy => funext fun j => by
      have hx := congrFun hx j
      have hy := congrFun hy j
      simp only [mulVec_apply, zero_apply] at hx hy
      simp [hx, hy, Rat.add_zero]⟩

theorem space_orthogonal (hx : space Z side x) (hy : space Z (!side) y) : y ⬝ x = 0 := by
  have base {x y : Vec n} : space Z true x → space Z false y → y ⬝ x = 0 := fun ⟨u, hu⟩ (zero : _ = _) => by
    rw [hu, ← transpose_dot, zero, zero_dot]
  cases side
  · exact dot_comm .. ▸ base hy hx
  · exact base hx hy

theorem space_of_orthogonal (orthogonal : ∀ x, space Z side x → y ⬝ x = 0) : space Z (!side) y := by
  cases side
  · obtain ⟨u, -, eq⟩ := exists_span Zᵀ (fun _ => True) y fun v ker => orthogonal v (funext fun j => ker j trivial)
    exact ⟨u, eq⟩
  · exact funext fun j => by simpa [← transpose_dot] using orthogonal _ ⟨unit j, rfl⟩

theorem space_restore {B : Mat n m} {size : Vec n} (rows : ∀ i, 0 < size i ∧ B i = size i • Z i)
    (mem : space Z side x) : space B side (restore size side x) := by
  cases side
  · refine funext fun j => Eq.trans (sum_congr fun i => ?_) (congrFun mem j)
    simp only [transpose, restore, (rows i).2, smul_apply]
    rw [Rat.mul_comm, ← Rat.mul_assoc, Rat.div_mul_cancel (Rat.ne_of_gt (rows i).1), Rat.mul_comm]
  · obtain ⟨y, rfl⟩ := mem
    exact ⟨y, funext fun i => by simp only [restore, mulVec_apply, (rows i).2, smul_dot]⟩

theorem restore_sign {size : Vec n} {i} (pos : 0 < size i) (side x) :
    (0 ≤ x i → 0 ≤ restore size side x i) ∧ (0 < x i → 0 < restore size side x i) := by
  have inv := Rat.inv_pos.2 pos
  cases side
  · exact ⟨(Rat.mul_nonneg · (Rat.le_of_lt inv)), (Rat.mul_pos · inv)⟩
  · exact ⟨Rat.mul_nonneg (Rat.le_of_lt pos), Rat.mul_pos pos⟩

theorem eq_of_sub {a b : Rat} (h : a - b = 0) : b = a := by grind only

theorem add_signs {a b : Rat} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a + b ∧ (0 < b ∨ 0 < a → 0 < a + b) := by grind only

/-- The theorems of Gordan and Stiemke. -/
theorem space_alternative (Z : Mat n m) (side : Bool) :
    (∃ x, space Z side x ∧ ∀ j, 0 < x j) ∨ ∃ y j, space Z (!side) y ∧ (∀ i, 0 ≤ y i) ∧ 0 < y j := by
  refine Classical.or_iff_not_imp_right.2 fun none => ?_
  have lin := space_linear Z side
  -- By Farkas' lemma on the projections of the unit vectors, each coordinate can be positive.
  obtain ⟨Q, hQ⟩ := Classical.axiomOfChoice fun i => (space_linear Z (!side)).projects (unit i)
  have each (j) : ∃ x, space Z side x ∧ (∀ i, 0 ≤ x i) ∧ 0 < x j := by
    have entry (i) {y} (hy : space Z (!side) y) : Q i ⬝ y = y i := by
      have := (hQ i).2 y hy; rw [sub_dot, unit_dot] at this; exact eq_of_sub this
    obtain ⟨x, nonneg, eq⟩ := exists_combination Q (-Q j) fun v hv => by
      obtain ⟨y, hy, orth⟩ := (space_linear Z (!side)).projects v
      have same (i) : Q i ⬝ v = y i := by
        have := orth _ (hQ i).1; rw [dot_comm, dot_sub, entry i hy] at this; exact (eq_of_sub this).symm
      have : ¬ 0 < y j := fun pos => none ⟨y, j, hy, fun i => same i ▸ hv i, pos⟩
      rw [neg_dot, same]; exact Rat.neg_le_neg (Rat.not_lt.1 this)
    have signs (i) := add_signs (nonneg i) (b := unit j i) (by unfold unit; split <;> decide)
    refine ⟨x + unit j, ?_, fun i => (signs i).1, (signs j).2 (.inl (by rw [unit, if_pos rfl]; decide))⟩
    rw [← Bool.not_not side]
    refine space_of_orthogonal fun y hy => ?_
    have := congrArg (· ⬝ y) eq
    simp only [transpose_dot, neg_dot, show Q *ᵥ y = y from funext (entry · hy), entry j hy] at this
    rw [add_dot, unit_dot, ← this, Rat.neg_add_cancel]
  suffices ∀ l : List (Fin n), ∃ x, space Z side x ∧ (∀ i, 0 ≤ x i) ∧ ∀ j ∈ l, 0 < x j from
    (this (List.finRange n)).imp fun x h => ⟨h.1, fun j => h.2.2 j (List.mem_finRange j)⟩
  intro l
  induction l with
  | nil => exact ⟨0, lin.zero, by simp⟩
  | cons j l ih =>
    obtain ⟨x, hx, nonneg, pos⟩ := ih
    obtain ⟨y, hy, also, at_j⟩ := each j
    refine ⟨_, lin.add 1 hx hy, ?_⟩
    simp only [add_apply, smul_apply, Rat.one_mul, List.mem_cons]
    have signs (i) := add_signs (nonneg i) (also i)
    exact ⟨fun i => (signs i).1, fun i mem => (signs i).2 (mem.imp (fun eq : i = j => eq ▸ at_j) (pos i))⟩

end SlideJump.Chubanov
