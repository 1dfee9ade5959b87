with Ada.Tags;
with Ada.Text_IO; use Ada.Text_IO;
procedure Dispatching is
   package Shapes is
      type Named is limited interface;
      function Name (X : Named) return String is abstract;

      type Shape is abstract tagged record
         Id : Integer := 0;
      end record;
      function Area (S : Shape) return Integer is abstract;
      function Unit return Shape is abstract;
      function Sum (L, R : Shape) return Integer;

      type Square is new Shape and Named with record
         Side : Integer := 1;
      end record;
      function Area (S : Square) return Integer;
      function Unit return Square;
      function Name (X : Square) return String;
      function "=" (L, R : Square) return Boolean;

      type Box (Depth : Positive) is new Square with null record;
      function Area (S : Box) return Integer;
      function Unit return Box;

      type Tile is new Square with private;
   private
      type Tile is new Square with null record;
      function Area (S : Tile) return Integer;
   end Shapes;
   package body Shapes is
      function Area (S : Square) return Integer is begin return (S.Side ** 2); end;
      function Unit return Square is begin return (Id => 1, Side => 1); end;
      function Name (X : Square) return String is begin return ("square"); end;
      function "=" (L, R : Square) return Boolean is begin return (L.Side = R.Side); end;
      function Area (S : Box) return Integer is begin return (S.Depth * Square (S).Area); end;
      function Unit return Box is begin return (Square'(Unit) with Depth => 2); end;
      function Area (S : Tile) return Integer is begin return (-1); end;
      function Sum (L, R : Shape) return Integer is (Shape'Class (L).Area + Shape'Class (R).Area);
   end Shapes;
   use Shapes;

   package Jobs is
      type Job is limited interface;
      procedure Run (J : in out Job; N : in out Integer) is abstract;
      task type Doubler is new Job with
         entry Run (N : in out Integer);
      end Doubler;
   end Jobs;
   package body Jobs is
      task body Doubler is
      begin
         accept Run (N : in out Integer) do
            N := 2 * N;
         end Run;
      end Doubler;
   end Jobs;

   type Pointer is access all Shape'Class;
   B     : aliased Box := (Depth => 3, Id => 7, Side => 2);
   Every : constant array (1 .. 3) of Pointer := (new Square'(1, 4), B'Access, new Tile);
   Copy  : Shape'Class := B;
   T     : Tile;
   N     : Integer := 21;

   Offset : Integer := 100;
   function Shifted (X : Integer) return Integer is (X + Offset);
   function Twice (F : not null access function (X : Integer) return Integer) return Integer is (F (F.all (1)));
   type Action is access procedure;
   procedure Bump is
   begin
      Offset := Offset + 1;
   end Bump;
   Act : Action := Bump'Access;

   type Note is record
      Kind : Ada.Tags.Tag := Square'Tag;
   end record;
   Seen : Note;
begin
   Seen := (Kind => Copy'Tag);
   Put_Line (Ada.Tags.Expanded_Name (Seen.Kind) & Boolean'Image (Ada.Tags."=" (Seen.Kind, Ada.Tags.No_Tag)));
   for S of Every loop
      Put_Line (Ada.Tags.Expanded_Name (S'Tag) & ' ' & S.Area'Image & ' ' & Named'Class (S.all).Name
                & Sum (S.all, Unit)'Image & ' ' & Boolean'Image (S.all in Box'Class));
   end loop;
   Put_Line (T.Area'Image & ' ' & Square (B).Area'Image);
   Square (B) := (Id => 8, Side => 5);
   Put_Line (B.Area'Image & B.Id'Image & Copy.Area'Image);
   Put_Line (Boolean'Image (B = Box'(3, 0, 5)) & Boolean'Image (B = Box'(4, 0, 5)) & Boolean'Image (Copy = Every (1).all));
   begin
      Copy := Every (1).all;
   exception
      when Constraint_Error => Put_Line ("the tags of an assignment differ");
   end;
   begin
      N := Box (Every (1).all).Depth;
   exception
      when Constraint_Error => Put_Line ("not a box");
   end;
   declare
      Worker : Jobs.Doubler;
   begin
      Jobs.Job'Class (Worker).Run (N);
   end;
   Act.all;
   Put_Line (N'Image & Twice (Shifted'Access)'Image & Boolean'Image (Act = Bump'Access));
   Act := null;
   Act.all;
exception
   when Constraint_Error => Put_Line ("no procedure");
end Dispatching;
