with Ada.Finalization;
with Ada.Text_IO; use Ada.Text_IO;
procedure Views is
   type Switch (On : Boolean := False) is null record;
   subtype Off is Switch (False);
   function Is_Fixed (S : in out Switch) return String is (' ' & S'Constrained'Image);
   function Through_Formal (S : in out Off) return String is (Is_Fixed (S));
   Free    : aliased Switch;
   Pointer : constant access Switch := Free'Access;

   --  The whole of a constraint waits for the discriminant that a part of it names.
   subtype Small is Integer range 1 .. 9;
   type Pair (A, B : Small) is null record;
   Ten : Integer := 10;
   type Waits (D : Small) is record
      Part : Pair (D, Ten);
   end record;

   --  An inherited default calls the derived type's function.
   package Roots is
      type Root is tagged null record;
      function Make return Root;
      procedure Take (X : Root := Make) is null;
      procedure Point (X : access Root) is null;
      type Leaf is new Root with null record;
      function Make return Leaf;
   end Roots;
   package body Roots is
      function Make return Root is begin Put (" root"); return (null record); end;
      function Make return Leaf is begin Put (" leaf"); return (null record); end;
   end Roots;
   procedure Take_Leaf (X : Roots.Leaf := Roots.Make) renames Roots.Take;
   Nowhere : access Roots.Root;

   function Escape return Roots.Root'Class is
      type Inner is new Roots.Root with null record;
      function Pass (X : Roots.Root'Class) return Roots.Root'Class is (X);
   begin
      return Pass (Inner'(null record));
   end Escape;

   --  Inside an instance a derived type has the formal's operations, and outside it the actual's.
   package Counts is
      type Count is range 0 .. 99;
      function "+" (L, R : Count) return Count is (0);
   end Counts;
   generic
      type T is range <>;
   package Deriving is
      type D is new T;
      One    : D := 1;
      Inside : D := One + One;
   end Deriving;
   package Derived is new Deriving (Counts.Count);
   use type Derived.D;

   package Equals is
      type R is record N : Integer; end record;
      function Before (L, R : Equals.R) return Boolean renames "=";
      function "=" (L, R : Equals.R) return Boolean is (True);
      type Row is array (1 .. 1) of R;
   end Equals;
   use type Equals.Row;

   package Held is
      Alive : Boolean := False;
      type Box is new Ada.Finalization.Limited_Controlled with record N : Integer := 1; end record;
      procedure Finalize (X : in out Box);
      function Make return Box;
   end Held;
   package body Held is
      procedure Finalize (X : in out Box) is begin Alive := False; end;
      function Make return Box is begin return Made : Box do Alive := True; end return; end;
   end Held;

   procedure Stop (Really : Boolean) with No_Return is
   begin
      if Really then
         raise Constraint_Error;
      end if;
   end Stop;

   procedure Try (What : Character) is
   begin
      case What is
         when 'w'    => declare W : Waits (1); begin null; end;
         when 'p'    => Pointer.all := (On => True);
         when 'n'    => Roots.Point (Nowhere);
         when 'e'    => Escape.Take;
         when others => Stop (False);
      end case;
      Put (" fine");
   exception
      when Constraint_Error => Put (" constraint");
      when Program_Error    => Put (" program");
   end Try;
begin
   Put_Line (Is_Fixed (Free) & Through_Formal (Free) & Is_Fixed (Pointer.all));
   for What of String'("wpnes") loop
      Try (What);
   end loop;
   Take_Leaf;
   New_Line;
   Put_Line (Derived.Inside'Image & Derived.D'Image (Derived.One + Derived.One));
   Put_Line (Equals.Before ((N => 1), (N => 2))'Image & Boolean'Image (Equals.Row'(1 => (N => 1)) = (1 => (N => 2))));
   declare
      Part : Integer renames Held.Make.N;
   begin
      Put (Held.Alive'Image & Part'Image);
   end;
   Put_Line (' ' & Held.Alive'Image);
end Views;
