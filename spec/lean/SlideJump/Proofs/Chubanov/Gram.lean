import SlideJump.Proofs.Projection

/-! # Gram determinants

The Gram determinant of integer vectors is an integer, and a product of squared distances. -/
namespace SlideJump.Chubanov
variable {m : Nat} {a b p : Vec m} {φ ψ : List (Vec m) → Rat}

/-- Laplace's expansion along a row, where `φ` gives the minors. -/
def expand (a : Vec m) (φ : List (Vec m) → Rat) : List (Vec m) → Rat
  | [] => 0
  | b :: l => a ⬝ b * φ l - expand a (fun r => φ (b :: r)) l

/-- The determinant of the scalar products of two lists. -/
def det : List (Vec m) → List (Vec m) → Rat
  | [] => fun l => if l = [] then 1 else 0
  | a :: rows => expand a (det rows)

theorem expand_mul (t : Rat) (h : ∀ l, φ l = t * ψ l) (l) : expand a φ l = t * expand a ψ l := by
  induction l generalizing φ ψ with
  | nil => simp [expand]
  | cons b l ih => rw [expand, expand, ih fun r => h (b :: r), h]; grind

theorem expand_zero (h : ∀ l, φ l = 0) (l) : expand a φ l = 0 := by
  simpa using expand_mul (a := a) (φ := φ) (ψ := φ) 0 (by simpa using h) l

theorem det_orthogonal {rows : List (Vec m)} (h : ∀ a ∈ rows, a ⬝ p = 0) (l) : det rows (p :: l) = 0 := by
  induction rows generalizing l with
  | nil => simp [det]
  | cons a rows ih =>
    rw [det, expand, expand_zero (ih fun b mem => h b (.tail _ mem)), h a (.head _)]; grind

theorem expand_linear (a : Vec m) (l) (χ : Vec m → List (Vec m) → Rat) (h : ∀ r, ∃ w, ∀ b, χ b r = w ⬝ b) :
    ∃ w, ∀ b, expand a (χ b) l = w ⬝ b := by
  induction l generalizing χ with
  | nil => exact ⟨0, by simp [expand]⟩
  | cons c l ih =>
    obtain ⟨u, hu⟩ := h l
    obtain ⟨v, hv⟩ := ih (fun b r => χ b (c :: r)) fun r => h _
    exact ⟨(a ⬝ c) • u - v, fun b => by simp [expand, hu, hv]⟩

theorem det_linear (rows l : List (Vec m)) : ∃ w, ∀ b, det rows (b :: l) = w ⬝ b := by
  induction rows generalizing l with
  | nil => exact ⟨0, by simp [det]⟩
  | cons a rows ih =>
    obtain ⟨v, hv⟩ := expand_linear a l (fun b r => det rows (b :: r)) ih
    exact ⟨det rows l • a - v, fun b => by simp [det, expand, hv, Rat.mul_comm]⟩

def Alternating (φ : List (Vec m) → Rat) : Prop :=
  ∀ before b c l, φ (before ++ b :: c :: l) = -1 * φ (before ++ c :: b :: l)

theorem Alternating.fix (h : Alternating φ) (b) : Alternating fun r => φ (b :: r) :=
  fun before => h (b :: before)

theorem Alternating.repeated (h : Alternating φ) {l} (mem : b ∈ l) : φ (b :: l) = 0 := by
  induction mem generalizing φ with
  | head l => have := h [] b b l; grind
  | @tail c l _ ih => have := h [] b c l; have := ih (h.fix c); grind

theorem det_alternating (rows : List (Vec m)) : Alternating (det rows) := by
  induction rows with
  | nil => simp [Alternating, det]
  | cons a rows ih =>
    intro before b c l
    rw [det]
    generalize det rows = φ at ih
    induction before generalizing φ with
    | nil =>
      have := expand_mul (a := a) (-1) (ih [] b c) l
      simp only [List.nil_append, expand] at this ⊢
      grind
    | cons d before inner => simp only [List.cons_append, expand, inner _ (ih.fix d), ih before b c l]; grind

/-- A new vector multiplies the determinant by its squared distance from the span of the others. -/
theorem det_cons {rows : List (Vec m)} (h : IsProjection (fun z => ∀ b ∈ rows, b ⬝ z = 0) a p) :
    det (a :: rows) (a :: rows) = p ⬝ p * det rows rows := by
  obtain ⟨w, hw⟩ := det_linear (a :: rows) rows
  have := h.2 w fun b mem => by rw [dot_comm, ← hw, (det_alternating _).repeated mem]
  have same : w ⬝ a = w ⬝ p := by rw [dot_comm] at this; grind
  rw [hw, same, ← hw, det, expand, expand_zero (det_orthogonal h.1), h.cone.orthogonal]
  grind

def Whole (q : Rat) : Prop := ∃ z : Int, q = z

theorem Whole.one_le {q : Rat} (h : Whole q) (pos : 0 < q) : 1 ≤ q := by
  obtain ⟨z, rfl⟩ := h
  exact Rat.intCast_le_intCast.2 (show (1 : Int) ≤ z from Rat.intCast_pos.1 pos)

theorem whole_dot (ha : ∀ j, (a j).den = 1) (hb : ∀ j, (b j).den = 1) : Whole (a ⬝ b) := by
  induction m with
  | zero => exact ⟨0, rfl⟩
  | succ m ih =>
    obtain ⟨z, hz⟩ := ih (fun j => ha j.succ) fun j => hb j.succ
    have cast {q : Rat} (h : q.den = 1) : (q.num : Rat) = q := Rat.ext rfl h.symm
    exact ⟨(a 0).num * (b 0).num + z, by
      rw [Rat.intCast_add, Rat.intCast_mul, cast (ha 0), cast (hb 0), ← hz]; rfl⟩

theorem whole_expand {ok : Vec m → Prop} (ha : ∀ b, ok b → Whole (a ⬝ b))
    (h : ∀ l, (∀ b ∈ l, ok b) → Whole (φ l)) (l) (hl : ∀ b ∈ l, ok b) : Whole (expand a φ l) := by
  induction l generalizing φ with
  | nil => exact ⟨0, rfl⟩
  | cons b l ih =>
    rw [List.forall_mem_cons] at hl
    obtain ⟨x, hx⟩ := ha b hl.1
    obtain ⟨y, hy⟩ := h l hl.2
    obtain ⟨z, hz⟩ := ih (fun r hr => h (b :: r) (List.forall_mem_cons.2 ⟨hl.1, hr⟩)) hl.2
    exact ⟨x * y - z, by rw [expand, hx, hy, hz, Rat.intCast_sub, Rat.intCast_mul]⟩

theorem whole_det {rows : List (Vec m)} (h : ∀ a ∈ rows, ∀ j, (a j).den = 1) :
    ∀ l, (∀ b ∈ l, ∀ j, (b j).den = 1) → Whole (det rows l) := by
  induction rows with
  | nil => exact fun l _ => ⟨if l = [] then 1 else 0, by simp only [det]; split <;> rfl⟩
  | cons a rows ih =>
    rw [List.forall_mem_cons] at h
    exact whole_expand (fun _ => whole_dot h.1) (ih h.2)

end SlideJump.Chubanov
