with Ada.Text_IO;
procedure Subprograms is
   package IO renames Ada.Text_IO;
   procedure Say (Text : String := "default") renames IO.Put_Line;

   package Money is
      type Amount is private;
      Zero : constant Amount;
      function Cents (Count : Integer) return Amount;
      function "+" (Left, Right : Amount) return Amount;
      function "=" (Left, Right : Amount) return Boolean;
      function Image (Item : Amount) return String;
      Made : Natural := 0;
   private
      type Amount is new Integer;
      Zero : constant Amount := 0;
   end Money;

   package body Money is
      function Cents (Count : Integer) return Amount is
      begin
         Made := Made + 1;
         return Amount (Count);
      end Cents;
      function "+" (Left, Right : Amount) return Amount is (Amount (Integer (Left) + Integer (Right) + 1));
      function "=" (Left, Right : Amount) return Boolean is (Integer (Left) / 100 = Integer (Right) / 100);
      function Image (Item : Amount) return String is (Amount'Image (Item));
   begin
      Say ("elaborated");
   end Money;

   use type Money.Amount;
   type Debt is new Money.Amount;

   function Plus (A, B : Integer) return Integer renames "+";
   function Even (N : Natural) return Boolean;
   function Odd (N : Natural) return Boolean is (N /= 0 and then Even (N - 1));
   function Even (N : Natural) return Boolean is (N = 0 or else Odd (N - 1));

   function Pick return Integer is (1);
   function Pick return Character is ('c');

   procedure Divide (Top : Integer; By : Integer := 2; Whole, Rest : out Integer) is
   begin
      Whole := Top / By;
      Rest := Top rem By;
   end Divide;

   procedure Spoil (N : in out Integer) is
   begin
      N := -1;
      raise Program_Error;
   end Spoil;

   function Count_Down (N : in out Integer) return Boolean is
   begin
      N := N - 1;
      return N > 0;
   end Count_Down;

   function Sum_To (N : Natural) return Natural is
      Total : Natural := 0;
      procedure Add (K : Natural) is
      begin
         if K > 0 then
            Total := Total + K + Sum_To.N - N;
            Add (K - 1);
         end if;
      end Add;
   begin
      Add (N);
      return (if N = 0 then 0 else Total + Sum_To (N - 1));
   end Sum_To;

   A, B  : Integer := Pick;
   Long  : Long_Integer := 0;
   Owing : constant Debt := Cents (5) + Cents (6);
begin
   Say;
   Say (Money.Image (Money.Cents (120) + Money.Zero) & Image (Owing));
   Say (Money.Made'Image);
   Say (Boolean'Image (Money.Cents (120) = Money.Cents (199)) & Boolean'Image (Money.Cents (120) /= Money.Cents (199)));
   Say (Plus (2, B => 3)'Image & Even (10)'Image & Pick & Integer'Image ("*" (4, 5)) & Sum_To (4)'Image);
   Divide (17, Rest => B, Whole => A);
   Divide (By => 5, Top => 17, Whole => Integer (Long), Rest => B);
   Say (A'Image & B'Image & Long'Image);
   begin
      Spoil (A);
   exception
      when Program_Error => Say ("kept" & A'Image);
   end;
   while Count_Down (A) loop
      IO.Put (A'Image);
   end loop;
   IO.New_Line;

   Outer : for I in reverse 1 .. 3 loop
      for I in 1 .. 3 loop
         if I = 2 then
            goto Continue;
         end if;
         exit Outer when Outer.I = 1;
         IO.Put (Outer.I'Image & I'Image & ",");
         <<Continue>>
      end loop;
   end loop Outer;
   Inner : declare
      A : constant Integer := 40;
   begin
      Say (Integer'Image (Inner.A + Subprograms.B));
   end Inner;
end Subprograms;
