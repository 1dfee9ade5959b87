with Ada.Characters.Handling;    use Ada.Characters.Handling;
with Ada.Characters.Latin_1;
with Ada.Exceptions;             use Ada.Exceptions;
with Ada.Strings;                use Ada.Strings;
with Ada.Strings.Equal_Case_Insensitive;
with Ada.Strings.Fixed;          use Ada.Strings.Fixed;
with Ada.Strings.Hash;
with Ada.Strings.Hash_Case_Insensitive;
with Ada.Strings.Less_Case_Insensitive;
with Ada.Strings.Maps;           use Ada.Strings.Maps;
with Ada.Strings.Maps.Constants; use Ada.Strings.Maps.Constants;
with Ada.Text_IO;
procedure Library_Strings is
   package Latin_1 renames Ada.Characters.Latin_1;

   Text   : constant String (5 .. 20) := " Banana bandana ";
   Vowels : constant Character_Set := To_Set ("aeiou");
   Target : String (1 .. 6);
   First  : Positive;
   Last   : Natural;

   procedure Show (Item : String) is
   begin
      Ada.Text_IO.Put_Line ('[' & Item & ']' & Item'First'Image);
   end Show;

   procedure Show_Ranges (Set : Character_Set) is
   begin
      for Span of To_Ranges (Set) loop
         Ada.Text_IO.Put (Character'Pos (Span.Low)'Image & Integer'Image (-Character'Pos (Span.High)));
      end loop;
      Ada.Text_IO.New_Line;
   end Show_Ranges;
begin
   Show (Index (Text, "ana")'Image & Index (Text, "ana", Backward)'Image & Index (Text, "nab")'Image);
   Show (Index (Text, "an", 9)'Image & Index (Text, "an", 14, Backward)'Image & Index (Text, "a", 21)'Image);
   Show (Index (Text, "ban", Mapping => Lower_Case_Map)'Image & Index (Text, "DA", Forward, To_Upper'Access)'Image);
   Show (Index (Text, Vowels)'Image & Index (Text, Vowels, 11, Outside, Backward)'Image & Index ("", "a", 3)'Image);
   Show (Index_Non_Blank (Text)'Image & Index_Non_Blank (Text, Backward)'Image & Index_Non_Blank (Text, 12)'Image);
   Show (Count (Text, "ana")'Image & Count (Text, "b", Lower_Case_Map)'Image & Count (Text, Vowels)'Image);
   Find_Token (Text, Letter_Set, 12, Inside, First, Last);
   Show (Text (First .. Last));
   Find_Token (Text, Decimal_Digit_Set, Inside, First, Last);
   Show (First'Image & Last'Image);

   Show (Translate (Text, To_Mapping ("na", "mo")));
   Show (Replace_Slice (Text, 6, 11, "Red") & Replace_Slice (Text, 19, 30, "!") & Replace_Slice (Text, 6, 5, "A "));
   Show (Insert (Text, 21, "end") & Overwrite (Text, 19, "-over") & Delete (Text, 6, 12) & Delete (Text, 9, 2));
   Show (Trim (Text, Both) & Trim (Text, To_Set (" B"), Vowels or To_Set (' ')) & Trim ("  ", Left));
   Show (Head (Text, 4) & Tail (Text, 4) & Head ("", 2, '<') & Tail ("x", 3, '>') & 0 * "no" & 2 * '=');

   for Justify in Alignment loop
      Move ("abc", Target, Justify => Justify, Pad => '.');
      Show (Target);
   end loop;
   Move ("abcdefgh", Target, Drop => Left);
   Show (Target);
   Move ("  abcdef", Target, Justify => Right);
   Delete (Target, 2, 3, Justify => Right);
   Show (Target);
   Trim (Target, Left);
   Insert (Target, 1, "12");
   Overwrite (Target, 6, "xyz");
   Translate (Target, Upper_Case_Map);
   Show (Target);

   for Misuse in 1 .. 8 loop
      begin
         case Misuse is
            when 1 => Show (Index (Text, "")'Image);
            when 2 => Show (Index (Text, "a", From => 4)'Image);
            when 3 => Show (Insert (Text, 22, "x"));
            when 4 => Show (Overwrite (Text, 4, "x"));
            when 5 => Show (Delete (Text, 22, 23));
            when 6 => Move ("too long", Target);
            when 7 => Show (To_Domain (To_Mapping ("aa", "bc")));
            when 8 => Find_Token (Text, Vowels, 21, Inside, First, Last);
         end case;
      exception
         when Error : others => Show (Exception_Name (Error));
      end;
   end loop;

   Show (To_Sequence (To_Set (Span => ('a', 'f')) - Vowels) & To_Sequence (Vowels xor To_Set ("abe")));
   Show (Boolean'Image (Vowels <= Lower_Set) & Boolean'Image ((Vowels and Upper_Set) = Null_Set));
   Show (To_Domain (To_Mapping ("cba", "xbz")) & To_Range (To_Mapping ("cba", "xbz")) & Value (Identity, 'q'));
   Show_Ranges (Control_Set);
   Show_Ranges (Special_Set);
   Show_Ranges (Basic_Set);
   Show_Ranges (not Hexadecimal_Digit_Set);
   Show_Ranges (To_Set (To_Domain (Upper_Case_Map)));
   Show (To_ISO_646 (To_Range (Basic_Map)));

   Show (To_Basic (Latin_1.UC_E_Acute & Latin_1.LC_Y_Diaeresis) & To_ISO_646 (Latin_1.Pound_Sign, '?') & Latin_1.Tilde);
   Show (Is_Space (Latin_1.NBSP)'Image & Is_Line_Terminator (Latin_1.NEL)'Image & ASCII.LC_Q & ASCII.Back_Slash);
   Show (Hash ("rendezvous")'Image & Hash_Case_Insensitive ("RendezVous")'Image);
   Show (Equal_Case_Insensitive ("Ada", "ADA")'Image & Less_Case_Insensitive ("ab", "AC")'Image);
end Library_Strings;
