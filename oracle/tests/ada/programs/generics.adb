with Ada.Text_IO; use Ada.Text_IO;
procedure Generics is
   generic
      type Item is private;
      Size : Positive := 2;
      with function Image (X : Item) return String;
      with function "<" (L, R : Item) return Boolean is <>;
   package Stacks is
      Full : exception;
      procedure Push (X : Item);
      function Least return String;
   end Stacks;

   --  The generic's text was read before this one was declared, and must not see it.
   Top : constant String := "outer";

   package body Stacks is
      Items : array (1 .. Size) of Item;
      Count : Natural := 0;
      procedure Push (X : Item) is
      begin
         if Count = Size then
            raise Full;
         end if;
         Count := Count + 1;
         Items (Count) := X;
      end Push;
      function Least return String is
         Best : Item := Items (1);
      begin
         for X of Items (2 .. Count) loop
            Best := (if X < Best then X else Best);
         end loop;
         return Image (Best);
      end Least;
   end Stacks;

   package Up is new Stacks (Integer, Image => Integer'Image);
   package Down is new Stacks (Integer, 3, Integer'Image, ">");

   --  Two formal types stay apart, though they have one actual.
   generic
      type A is range <>;
      type B is range <>;
      Calls : in out Natural;
   procedure Tell (X : A; Y : B);
   procedure Tell (X : A; Y : B) is
      function Name (X : A) return String is ("a");
      function Name (X : B) return String is ("b");
   begin
      Calls := Calls + 1;
      Put_Line (Name (X) & Name (Y));
   end Tell;
   Counts : array (1 .. 2) of Natural := (0, 0);
   procedure Same is new Tell (Integer, Integer, Counts (2));

   --  The predefined operator of a formal type comes back, whatever overrides it outside.
   package Odd is
      type Number is range 0 .. 99;
      function "+" (L, R : Number) return Number is (0);
   end Odd;
   generic
      type T is range <>;
   function Twice (X : T) return T;
   function Twice (X : T) return T is (X + X);
   function Double is new Twice (Odd.Number);

   generic
      type Item is private;
      with package Stack is new Stacks (Item, others => <>);
   procedure Fill (X : Item);
   procedure Fill (X : Item) is
   begin
      loop
         Stack.Push (X);
      end loop;
   exception
      when others => Put_Line ("full at" & Stack.Least);
   end Fill;
   procedure Fill_Down is new Fill (Integer, Down);

   generic
      type Index is (<>);
      type Row is array (Index range <>) of Integer;
   function Sum (R : Row) return Integer;
   function Sum (R : Row) return Integer is
     (if R'Length = 1 then R (R'First) else R (R'First) + Sum (R (Index'Succ (R'First) .. R'Last)));
   type Letters is array (Character range <>) of Integer;
   function Total is new Sum (Character, Letters);

   generic
      Greeting : String;
   package Speakers is
      task Speaker is entry Speak; end Speaker;
   end Speakers;
   package body Speakers is
      task body Speaker is
      begin
         accept Speak do
            Put_Line (Greeting & ' ' & Top);
         end Speak;
      end Speaker;
   end Speakers;
   package Hello is new Speakers ("hello");
   package Bye is new Speakers ("bye");
begin
   Up.Push (5);
   Up.Push (3);
   Down.Push (5);
   Down.Push (8);
   Put_Line (Up.Least & Down.Least);
   begin
      Up.Push (1);
   exception
      when Down.Full => Put_Line ("the wrong instance's exception");
      when Up.Full   => Put_Line ("each instance has its own exception");
   end;
   Same (1, 2);
   Put_Line (Counts (1)'Image & Counts (2)'Image & Double (21)'Image);
   Fill_Down (9);
   Put_Line (Total (('a' => 1, 'b' => 2, 'c' => 4))'Image);
   Hello.Speaker.Speak;
   Bye.Speaker.Speak;
end Generics;
