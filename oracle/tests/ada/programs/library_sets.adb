with Ada.Containers; use Ada.Containers;
with Ada.Containers.Hashed_Sets;
with Ada.Containers.Ordered_Sets;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO;    use Ada.Text_IO;
procedure Library_Sets is
   procedure Ordered is
      package Descending is new Ordered_Sets (Integer, ">");
      use Descending;

      procedure Show (Container : Set) is
      begin
         for Each of Container loop
            Put (Each'Image);
         end loop;
         New_Line;
      end Show;

      Twos, Threes : Set;
   begin
      for N in 1 .. 10 loop
         Twos.Insert (2 * N);
         Threes.Include (3 * (N / 2));
      end loop;
      Show (Twos or Threes);
      Show (Twos and Threes);
      Show (Twos - Threes);
      Show (Twos xor Threes);
      Put_Line (Twos.Overlap (Threes)'Image & To_Set (6).Is_Subset (Twos)'Image & Threes.Is_Subset (Twos)'Image);
      Put_Line (Element (Twos.Floor (7))'Image & Element (Twos.Ceiling (7))'Image & Twos.First_Element'Image);
      Threes.Replace_Element (Threes.Find (9), 100);
      Threes.Delete_Last;
      Threes.Union (Threes);
      Show (Threes);
      Threes.Symmetric_Difference (Threes);
      Put_Line (Boolean'Image (Threes = Empty_Set));

      for Misuse in 1 .. 4 loop
         begin
            case Misuse is
               when 1 => Twos.Insert (2);
               when 2 => Twos.Delete (3);
               when 3 => Twos.Replace_Element (Twos.First, 2);
               when 4 => Put (Threes.Last_Element'Image);
            end case;
         exception
            when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
         end;
      end loop;
   end Ordered;

   procedure Hashed is
      function Hash (Item : Integer) return Hash_Type is (Hash_Type (abs Item mod 3));
      function Same_Size (Left, Right : Integer) return Boolean is (abs Left = abs Right);
      package Sizes is new Hashed_Sets (Integer, Hash, Same_Size);
      use Sizes;

      function Sum (Container : Set) return String is
         Total : Integer := 0;
      begin
         for Position in Container.Iterate loop
            Total := Total + Container (Position);
         end loop;
         return Total'Image;
      end Sum;

      Plus, Minus : Set;
   begin
      for N in 1 .. 9 loop
         Plus.Insert (N);
         Minus.Insert (N - 10);
      end loop;
      Put_Line (Equivalent_Sets (Plus, Minus)'Image & Boolean'Image (Plus = Minus));
      Minus.Exclude (4);
      Minus.Replace (9);
      Minus.Insert (-20);
      Put_Line (Sum (Minus) & Sum (Plus or Minus) & Sum (Plus and Minus) & Sum (Plus - Minus) & Sum (Plus xor Minus));
   end Hashed;
begin
   Ordered;
   Hashed;
end Library_Sets;
