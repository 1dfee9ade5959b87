--  Output only. Text for the standard error is no part of an outcome, and is dropped.
package Ada.Text_IO is
   type File_Type is limited private;

   type Count is range 0 .. Natural'Last;
   subtype Positive_Count is Count range 1 .. Count'Last;
   subtype Field is Integer range 0 .. 255;
   subtype Number_Base is Integer range 2 .. 16;

   function Standard_Output return File_Type;
   function Standard_Error return File_Type;
   function Current_Output return File_Type;
   function Current_Error return File_Type;

   procedure Put (Item : String) with Primitive => Print;
   procedure Put (Item : Character);
   procedure Put_Line (Item : String);
   procedure New_Line (Spacing : Positive_Count := 1);
   procedure Flush is null;

   procedure Put (File : File_Type; Item : String);
   procedure Put (File : File_Type; Item : Character);
   procedure Put_Line (File : File_Type; Item : String);
   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1);
   procedure Flush (File : File_Type) is null;

   pragma Lacks
     (Close, Col, Create, Current_Input, Data_Error, Decimal_IO, Delete, End_Error, End_Of_File, End_Of_Line,
      File_Mode, Get,
      Get_Immediate, Get_Line, In_File, Is_Open, Line, Look_Ahead, Name_Error, New_Page, Open, Out_File, Reset,
      Set_Col, Set_Line, Set_Line_Length, Set_Output, Skip_Line, Standard_Input, Status_Error, Use_Error);

   type Type_Set is (Lower_Case, Upper_Case);

   --  The generic packages. Num is the actual type.

   package Integer_IO with Template is
      Default_Width : Field := Num'Width;
      Default_Base  : Number_Base := 10;

      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      procedure Put
        (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      pragma Lacks (Get);
   end Integer_IO;

   package Modular_IO renames Integer_IO;

   package Float_IO with Template is
      Default_Fore : Field := 2;
      Default_Aft  : Field := Num'Digits - 1;
      Default_Exp  : Field := 3;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      pragma Lacks (Get);
   end Float_IO;

   package Fixed_IO with Template is
      Default_Fore : Field := Num'Fore;
      Default_Aft  : Field := 9;
      Default_Exp  : Field := 0;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      pragma Lacks (Get);
   end Fixed_IO;

   package Enumeration_IO with Template is
      Default_Width   : Field := 0;
      Default_Setting : Type_Set := Upper_Case;

      procedure Put (Item : Num; Width : Field := Default_Width; Set : Type_Set := Default_Setting);
      pragma Lacks (Get);
   end Enumeration_IO;
private
   type File_Type is (Output, Error);
end Ada.Text_IO;

package body Ada.Text_IO is
   function Standard_Output return File_Type is (Output);
   function Standard_Error return File_Type is (Error);
   function Current_Output return File_Type is (Output);
   function Current_Error return File_Type is (Error);

   procedure Put (Item : Character) is
   begin
      Put ((1 => Item));
   end Put;

   procedure Put_Line (Item : String) is
   begin
      Put (Item & ASCII.LF);
   end Put_Line;

   procedure New_Line (Spacing : Positive_Count := 1) is
   begin
      New_Line (Output, Spacing);
   end New_Line;

   procedure Put (File : File_Type; Item : String) is
   begin
      if File = Output then
         Put (Item);
      end if;
   end Put;

   procedure Put (File : File_Type; Item : Character) is
   begin
      Put (File, (1 => Item));
   end Put;

   procedure Put_Line (File : File_Type; Item : String) is
   begin
      Put (File, Item & ASCII.LF);
   end Put_Line;

   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1) is
   begin
      Put (File, (1 .. Integer (Spacing) => ASCII.LF));
   end New_Line;

   function Blanks (Count : Integer) return String is (1 .. Count => ' ');

   function Numeral (Item, Base : Long_Integer) return String is
      Figures : constant String := "0123456789ABCDEF";
   begin
      return (if Item / Base = 0 then "" else Numeral (Item / Base, Base))
        & Figures (Integer (abs (Item rem Base)) + 1);
   end Numeral;

   procedure Put_Integer (File : File_Type; Item, Base : Long_Integer; Width : Field) is
      Text : constant String :=
        (if Item < 0 then "-" else "")
        & (if Base = 10 then Numeral (Item, 10) else Numeral (Base, 10) & '#' & Numeral (Item, Base) & '#');
   begin
      Put (File, Blanks (Width - Text'Length) & Text);
   end Put_Integer;

   procedure Put_Real (Text : String; Fore : Field) is
      Whole : Natural := 0;
   begin
      while Text (Whole + 1) /= '.' loop
         Whole := Whole + 1;
      end loop;
      Put (Blanks (Fore - Whole) & Text);
   end Put_Real;

   package body Integer_IO is
      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put_Integer (Output, Long_Integer (Item), Long_Integer (Base), Width);
      end Put;

      procedure Put
        (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put_Integer (File, Long_Integer (Item), Long_Integer (Base), Width);
      end Put;
   end Integer_IO;

   package body Float_IO is
      function Decimal (Item : Num; Aft, Exp : Field) return String with Primitive => Decimal;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put_Real (Decimal (Item, Aft, Exp), Fore);
      end Put;
   end Float_IO;

   package body Fixed_IO is
      function Decimal (Item : Num; Aft, Exp : Field) return String with Primitive => Fixed_Decimal;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put_Real (Decimal (Item, Aft, Exp), Fore);
      end Put;
   end Fixed_IO;

   package body Enumeration_IO is
      procedure Put (Item : Num; Width : Field := Default_Width; Set : Type_Set := Default_Setting) is
         Text : String := Num'Image (Item);
      begin
         for Letter of Text loop
            if Set = Lower_Case and Text (1) /= ''' and Letter in 'A' .. 'Z' then
               Letter := Character'Val (Character'Pos (Letter) + 32);
            end if;
         end loop;
         Put (Text & Blanks (Width - Text'Length));
      end Put;
   end Enumeration_IO;
end Ada.Text_IO;
