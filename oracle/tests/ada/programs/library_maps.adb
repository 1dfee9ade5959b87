with Ada.Containers; use Ada.Containers;
with Ada.Containers.Hashed_Maps;
with Ada.Containers.Ordered_Maps;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO;    use Ada.Text_IO;
procedure Library_Maps is
   procedure Double (Key : Character; Item : in out Integer) is
   begin
      Item := 2 * Item;
   end Double;

   procedure Ordered is
      package Counts is new Ordered_Maps (Character, Integer);
      use Counts;

      procedure Show (Position : Cursor) is
      begin
         Put (if Position = No_Element then " none" else ' ' & Key (Position) & Element (Position)'Image);
      end Show;

      M, Copy        : Map;
      Kept, Position : Cursor;
      Inserted       : Boolean;
   begin
      M.Insert ('r', 10, Kept, Inserted);
      for Letter of String'("rendezvous") loop
         M.Insert (Letter, 0, Position, Inserted);
         M (Position) := M (Letter) + 1;
      end loop;
      Copy := M;
      M.Iterate (Show'Access);
      New_Line;

      M.Delete_First;
      M.Delete_Last;
      M.Exclude ('n');
      M.Exclude ('?');
      M.Include ('a', 5);
      M.Include ('e', 6);
      M.Replace ('o', 7);
      M.Update_Element (Kept, Double'Access);
      Position := Next (Kept);
      M.Delete (Position);
      for Each of M loop
         Each := Each + 100;
      end loop;
      for Each in reverse M.Iterate loop
         Show (Each);
      end loop;
      New_Line;
      Show (Kept);
      Show (M.Floor ('q'));
      Show (M.Ceiling ('q'));
      Show (M.Floor ('A'));
      Show (M.Ceiling ('z'));
      Put_Line (M.First_Key & M.Last_Element'Image & M.Length'Image & Copy.Element ('e')'Image);
      Put_Line (Boolean'Image (Kept = M.Find ('r')) & Boolean'Image (Kept = Copy.Find ('r'))
                & Boolean'Image (Kept > M.First) & Boolean'Image (M = Copy) & Boolean'Image (M = M.Copy));

      for Misuse in 1 .. 7 loop
         begin
            case Misuse is
               when 1 => M.Insert ('a', 0);
               when 2 => M.Replace ('?', 0);
               when 3 => M.Delete ('?');
               when 4 => M ('?') := 0;
               when 5 => Put (Empty_Map.First_Key);
               when 6 => Copy.Replace_Element (Kept, 0);
               when 7 =>
                  for Each in M.Iterate loop
                     M.Delete (Key (Each));
                  end loop;
            end case;
         exception
            when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
         end;
      end loop;
   end Ordered;

   procedure Hashed is
      function Colliding (Key : Character) return Hash_Type is (Character'Pos (Key) mod 4);
      function Same_Letter (Left, Right : Character) return Boolean is
        (Character'Pos (Left) mod 32 = Character'Pos (Right) mod 32);
      package Counts is new Hashed_Maps (Character, Integer, Colliding, Same_Letter);
      use Counts;

      Up, Down : Map;
      Kept     : Cursor;
      Total    : Integer := 0;
   begin
      for Letter in Character range 'a' .. 'l' loop
         Up.Insert (Letter, Character'Pos (Letter));
      end loop;
      for Letter in reverse Character range 'A' .. 'L' loop
         Down.Insert (Letter, Up (Letter));
      end loop;
      Put_Line (Boolean'Image (Up = Down) & Up.Contains ('m')'Image & Key (Down.Find ('c')));
      Kept := Up.Find ('K');
      Up.Delete ('C');
      Up.Include ('G', 0);
      Up.Update_Element (Kept, Double'Access);
      for Each of Up loop
         Total := Total + Each;
      end loop;
      Put_Line (Total'Image & Element (Kept)'Image & Key (Up.Find ('g')) & Equivalent_Keys (Kept, 'K')'Image);
      Down.Move (Source => Up);
      Put_Line (Up.Length'Image & Down.Length'Image & Has_Element (Up.First)'Image);
   end Hashed;
begin
   Ordered;
   Hashed;
end Library_Maps;
