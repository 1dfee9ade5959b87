with Ada.Exceptions;                use Ada.Exceptions;
with Ada.Float_Text_IO;             use Ada.Float_Text_IO;
with Ada.Integer_Text_IO;           use Ada.Integer_Text_IO;
with Ada.Long_Long_Integer_Text_IO; use Ada.Long_Long_Integer_Text_IO;
with Ada.Text_IO;                   use Ada.Text_IO;
procedure Library_Text_IO is
   type Word is mod 2**64;
   type Volts is delta 0.125 range -100.0 .. 100.0;
   type Money is delta 0.01 digits 8;
   type Token is (Go_On, Halt, 'x');
   subtype Small is Integer range -99 .. 999;

   package Word_IO is new Modular_IO (Word);
   package Volts_IO is new Fixed_IO (Volts);
   package Money_IO is new Decimal_IO (Money);
   package Token_IO is new Enumeration_IO (Token);
   package Small_IO is new Integer_IO (Small);

   Field_Of_8 : String (3 .. 10);
   Closed     : File_Type;

   generic
      type Scalar is private;
      with procedure Get (From : String; Item : out Scalar; Last : out Positive);
      with function Image (Item : Scalar) return String;
   procedure Parse (Text : String);

   procedure Parse (Text : String) is
      Item : Scalar;
      Last : Positive;
   begin
      Get (Text, Item, Last);
      Put_Line ('"' & Text & """ is " & Image (Item) & " up to" & Last'Image);
   exception
      when Error : others => Put_Line ('"' & Text & """ raises " & Exception_Name (Error));
   end Parse;

   procedure Parse_Small is new Parse (Small, Small_IO.Get, Small'Image);
   procedure Parse_Word is new Parse (Word, Word_IO.Get, Word'Image);
   procedure Parse_Float is new Parse (Float, Get, Float'Image);
   procedure Parse_Money is new Parse (Money, Money_IO.Get, Money'Image);
   procedure Parse_Token is new Parse (Token, Token_IO.Get, Token'Image);
begin
   Put (Long_Long_Integer'First, Width => 0);
   Put (Long_Long_Integer'First, Width => 22, Base => 16);
   Word_IO.Put (Word'Last);
   Word_IO.Put (Standard_Output, Word'Last, Width => 28, Base => 8);
   New_Line;
   Small_IO.Put (0);
   Small_IO.Default_Width := 7;
   Small_IO.Default_Base := 2;
   Small_IO.Put (-5);
   Volts_IO.Put (-1.5);
   Volts_IO.Put (12.375, Fore => 5, Aft => 3);
   Money_IO.Put (1234.5);
   Put (Current_Output, 0.5, Fore => 3, Aft => 1, Exp => 2);
   Token_IO.Put ('x', Width => 5);
   Token_IO.Put (Go_On, Set => Lower_Case);
   New_Line;

   Put (Field_Of_8, Integer'(-12));
   Put (Field_Of_8 & '|');
   Put (Field_Of_8, 2.5, Aft => 2, Exp => 0);
   Put (Field_Of_8 & '|');
   Token_IO.Put (Field_Of_8, Halt);
   Put_Line (Field_Of_8 & '|');
   begin
      Put (Field_Of_8, Integer'Last);
   exception
      when Layout_Error => Put_Line ("too wide");
   end;

   Parse_Small ("  42 and more");
   Parse_Small ("-7.5");
   Parse_Small ("+1_0e1x");
   Parse_Small ("16#fF#");
   Parse_Small ("1000");
   Parse_Small ("1__0");
   Parse_Small ("2#12#");
   Parse_Small ("x");
   Parse_Small ("   ");
   Parse_Word ("18446744073709551615");
   Parse_Float ("3");
   Parse_Float (" -1.5E+2,");
   Parse_Float (".5");
   Parse_Float ("2.");
   Parse_Float ("2#1.1#e1");
   Parse_Float ("e1");
   Parse_Money ("19.99 each");
   Parse_Token (" go_ON!");
   Parse_Token ("'x'y");
   Parse_Token ("halted");

   Put ("ab");
   Put (Col'Image);
   Set_Col (10);
   Put ('c');
   Set_Col (11);
   Put ('d');
   Set_Col (Standard_Output, 3);
   Put ('e');
   New_Page;
   New_Line;

   Put_Line (Is_Open (Closed)'Image & ' ' & Mode (Standard_Input)'Image & ' ' & Name (Standard_Error));
   Set_Output (Standard_Output);
   Set_Line_Length (Unbounded);
   Put_Line (Line_Length'Image & Page_Length (Standard_Output)'Image);
   for Misuse in 1 .. 4 loop
      begin
         case Misuse is
            when 1 => Put_Line (Closed, "lost");
            when 2 => Close (Closed);
            when 3 => New_Line (Standard_Input);
            when 4 => Skip_Line (Standard_Output);
         end case;
      exception
         when Error : others => Put_Line (Exception_Name (Error));
      end;
   end loop;

   Create (Closed, Append_File);
   Put_Line (Closed, "kept apart");
   Put (Is_Open (Closed)'Image & ' ' & Mode (Closed)'Image);
   begin
      Create (Closed);
   exception
      when Status_Error => Put (" already open");
   end;
   Delete (Closed);
   Put_Line (' ' & Is_Open (Closed)'Image);
end Library_Text_IO;
