with Ada.Strings;              use Ada.Strings;
with Ada.Strings.Bounded;
with Ada.Strings.Maps;
with Ada.Strings.Unbounded;    use Ada.Strings.Unbounded;
with Ada.Strings.Unbounded.Hash;
with Ada.Strings.Unbounded.Text_IO;
with Ada.Text_IO;              use Ada.Text_IO;
with Ada.Text_IO.Bounded_IO;
procedure Library_Unbounded is
   package Names is new Ada.Strings.Bounded.Generic_Bounded_Length (Max => 8);
   package Name_IO is new Bounded_IO (Names);
   use Names, Name_IO, Ada.Strings.Unbounded.Text_IO;

   Text : Unbounded_String := To_Unbounded_String ("  one two ");
   Copy : constant Unbounded_String := Text;
   Long : Unbounded_String;
   Name : Bounded_String := To_Bounded_String ("abc");
begin
   Trim (Text, Both);
   Insert (Text, 4, ",");
   Replace_Slice (Text, 1, 3, "three");
   Overwrite (Text, 8, "TWO!");
   Replace_Element (Text, 1, 'T');
   Put_Line (Text & '|' & Copy & "|" & Head (Text, 3) & Tail (Text, 13, '.') & Delete (Text, 2, 7));
   Put_Line (Index (Text, "e")'Image & Index (Text, "e", Backward)'Image & Index_Non_Blank (Copy)'Image);
   Put_Line (Translate (Text, Maps.To_Mapping ("e", "3")) & Unbounded_Slice (Text, 2, 4) & Slice (Text, 12, 11));
   Put_Line (Boolean'Image (Text < Copy) & Boolean'Image (Text >= "Three") & Boolean'Image ("" = Long));
   Put_Line (Unbounded_String'(2 * Copy));
   Put_Line (Ada.Strings.Unbounded.Hash (Text)'Image & Length (To_Unbounded_String (5))'Image);

   for Round in 1 .. 100 loop
      Append (Long, "ab");
      Append (Long, 'c');
   end loop;
   Put_Line (Length (Long)'Image & Slice (Long, 296, 300) & Boolean'Image (Long = Unbounded_String'(100 * "abc")));
   Delete (Long, 3, 299);
   Append (Long, Long);
   Put_Line (Long);

   Append (Name, "defghij", Drop => Right);
   Put_Line (Name);
   Put_Line (Append (Name, "XY", Drop => Left));
   Put_Line (Head (Name, 10, '.', Drop => Left));
   Put_Line (Tail (Name, 10, '.', Drop => Right));
   Put_Line (Insert (Name, 3, "--", Drop => Right));
   Put_Line (Replicate (3, "xyz", Drop => Left));
   Delete (Name, 1, 5);
   Put_Line (Name & '.' & Bounded_Slice (Name, 2, 3));
   Put_Line (Length (Name)'Image & Element (Name, 2) & Index (Name, "h")'Image & Boolean'Image (Name = "fgh"));

   for Misuse in 1 .. 6 loop
      begin
         case Misuse is
            when 1 => Put (Element (Long, 7));
            when 2 => Put (Slice (Long, 2, 7));
            when 3 => Insert (Long, 8, "x");
            when 4 => Replace_Element (Name, 4, 'x');
            when 5 => Name := Name & "too long";
            when 6 => Delete (Long, 8, 9);
         end case;
      exception
         when Index_Error  => Put_Line ("Index_Error");
         when Length_Error => Put_Line ("Length_Error");
      end;
   end loop;
end Library_Unbounded;
