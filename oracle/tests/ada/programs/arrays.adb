with Ada.Text_IO; use Ada.Text_IO;
procedure Arrays is
   type Vector is array (Integer range <>) of Integer;
   type Matrix is array (Positive range <>, Positive range <>) of Integer;
   type Colour is (Red, Green, Blue);
   type Palette is array (Colour) of Boolean;
   type Roman_Digit is ('I', 'V', 'X');
   type Roman is array (Positive range <>) of Roman_Digit;
   type Shifted is array (5 .. 6, 0 .. 2) of Integer;
   subtype Triple is Vector (1 .. 3);
   subtype Name is String (1 .. 4);

   N     : Integer := 4;
   V     : Vector (1 .. N) := (others => 7);
   W     : Vector := (-1 => 1, 0 .. 1 => 2, 2 | 3 => 3);
   M     : Matrix := ((1, 2, 3), (4, 5, 6));
   P     : Palette := (Green => True, others => False);
   Text  : String := "Hello, world";
   Names : array (1 .. 2) of Name := ("Anne", "Bert");
   Board : array (1 .. 2, 1 .. 3) of Character := ("abc", "def");
   Nine  : constant Roman := "IX";
   Count : Integer := 0;

   function Next return Integer is
   begin
      Count := Count + 1;
      return Count;
   end Next;

   procedure Show (Items : Vector) is
   begin
      Put (Items'First'Image & " .." & Items'Last'Image & ":");
      for Item of Items loop
         Put (Item'Image);
      end loop;
      New_Line;
   end Show;

   procedure Turn (Items : in out Triple) is
   begin
      Items := Items (2 .. 3) & Items (1);
   end Turn;

   procedure Mark (Grid : in out Shifted) is
   begin
      Grid (6, 0) := Grid (5, 2) * 100 + Grid'First (2);
   end Mark;

   function Squares (Last : Natural) return Vector is
      Result : Vector (1 .. Last);
   begin
      for I in Result'Range loop
         Result (I) := I * I;
      end loop;
      return Result;
   end Squares;
begin
   Show (V);
   Show (W);
   Show (W (0 .. 2) & 9 & V (1 .. 1));
   Show (Squares (0) & W (2 .. 3));
   Show (Squares (5) (2 .. 4));
   V (2 .. 3) := (others => 0);
   V (1 .. 3) := V (2 .. 4);
   Show (V);
   V := (9, others => Next);
   Show (V);
   Turn (W (-1 .. 1));
   Show (W);
   for Item of reverse W loop
      Item := Item + Next;
   end loop;
   Show (W);
   Mark (Shifted (M));
   Put_Line (M (2, 1)'Image & M'Length (2)'Image & M'First (1)'Image & M'Last (2)'Image);
   Put_Line (P (Red)'Image & P (Green)'Image & P'Length'Image & Board (2, 1) & Nine (2)'Image);
   Text (8 .. 12) := "there";
   Names (2) (1) := 'G';
   Put_Line (Text & Names (2) & Text (3 .. 2) & """");
   Put_Line (Boolean'Image (Names (1) < Names (2)) & Boolean'Image (Text (1 .. 5) = "Hello") & Boolean'Image (V /= W));
   Put_Line (Boolean'Image (for all Item of V => Item > 0) & Boolean'Image (for some I in V'Range => V (I) = 5));
   Put_Line (Boolean'Image (Names (1) in "Colour" | "Anne") & Boolean'Image (N in W'Range));

   for Attempt in 1 .. 6 loop
      begin
         case Attempt is
            when 1 => N := V (N + 1);
            when 2 => V := W;
            when 3 => Show (V (0 .. Attempt));
            when 4 => Turn (V (1 .. Attempt));
            when 5 => Show (Triple'(W (0 .. Attempt - 3)));
            when 6 => declare Bad : String (Attempt - 6 .. 3); begin null; end;
         end case;
         Put_Line ("no exception");
      exception
         when Constraint_Error => Put_Line ("Constraint_Error" & Attempt'Image);
      end;
   end loop;
end Arrays;
