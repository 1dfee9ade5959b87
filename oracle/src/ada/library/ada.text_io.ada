--  The three standard files, and files that are only written. Text for any but the standard output is dropped.
--  Whatever writes does so by one Print, so that it is one step.
with Ada.IO_Exceptions;
package Ada.Text_IO is
   type File_Type is limited private;
   type File_Mode is (In_File, Out_File, Append_File);

   type Count is range 0 .. Natural'Last;
   subtype Positive_Count is Count range 1 .. Count'Last;
   Unbounded : constant Count := 0;

   subtype Field is Integer range 0 .. 255;
   subtype Number_Base is Integer range 2 .. 16;
   type Type_Set is (Lower_Case, Upper_Case);

   Status_Error : exception renames IO_Exceptions.Status_Error;
   Mode_Error   : exception renames IO_Exceptions.Mode_Error;
   Name_Error   : exception renames IO_Exceptions.Name_Error;
   Use_Error    : exception renames IO_Exceptions.Use_Error;
   Device_Error : exception renames IO_Exceptions.Device_Error;
   End_Error    : exception renames IO_Exceptions.End_Error;
   Data_Error   : exception renames IO_Exceptions.Data_Error;
   Layout_Error : exception renames IO_Exceptions.Layout_Error;

   pragma Lacks (End_Of_Page, File_Access, Line, Open, Page, Reset, Set_Line, Skip_Page);

   procedure Create (File : in out File_Type; Mode : File_Mode := Out_File; Name, Form : String := "");
   procedure Close (File : in out File_Type);
   procedure Delete (File : in out File_Type) renames Close;
   function Mode (File : File_Type) return File_Mode;
   function Name (File : File_Type) return String;
   function Form (File : File_Type) return String;
   function Is_Open (File : File_Type) return Boolean;

   function Standard_Input return File_Type;
   function Standard_Output return File_Type;
   function Standard_Error return File_Type;
   function Current_Input return File_Type;
   function Current_Output return File_Type;
   function Current_Error return File_Type;
   procedure Set_Input (File : File_Type);
   procedure Set_Output (File : File_Type);
   procedure Set_Error (File : File_Type);

   procedure Set_Line_Length (File : File_Type; To : Count);
   procedure Set_Line_Length (To : Count);
   procedure Set_Page_Length (File : File_Type; To : Count);
   procedure Set_Page_Length (To : Count);
   function Line_Length (File : File_Type) return Count;
   function Line_Length return Count is (Unbounded);
   function Page_Length (File : File_Type) return Count;
   function Page_Length return Count is (Unbounded);

   function Col (File : File_Type) return Positive_Count;
   function Col return Positive_Count;
   procedure Set_Col (File : File_Type; To : Positive_Count);
   procedure Set_Col (To : Positive_Count);

   procedure Put (File : File_Type; Item : String);
   procedure Put (Item : String) with Primitive => Print;
   procedure Put (File : File_Type; Item : Character);
   procedure Put (Item : Character);
   procedure Put_Line (File : File_Type; Item : String);
   procedure Put_Line (Item : String);
   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1);
   procedure New_Line (Spacing : Positive_Count := 1);
   procedure New_Page (File : File_Type);
   procedure New_Page;
   procedure Flush (File : File_Type);
   procedure Flush is null;

   function End_Of_File (File : File_Type) return Boolean;
   function End_Of_File return Boolean;
   function End_Of_Line (File : File_Type) return Boolean;
   function End_Of_Line return Boolean;
   procedure Skip_Line (File : File_Type; Spacing : Positive_Count := 1);
   procedure Skip_Line (Spacing : Positive_Count := 1);
   procedure Look_Ahead (File : File_Type; Item : out Character; End_Of_Line : out Boolean);
   procedure Look_Ahead (Item : out Character; End_Of_Line : out Boolean);
   procedure Get (File : File_Type; Item : out Character);
   procedure Get (Item : out Character);
   procedure Get (File : File_Type; Item : out String);
   procedure Get (Item : out String);
   procedure Get_Immediate (File : File_Type; Item : out Character);
   procedure Get_Immediate (Item : out Character);
   procedure Get_Immediate (File : File_Type; Item : out Character; Available : out Boolean);
   procedure Get_Immediate (Item : out Character; Available : out Boolean);
   procedure Get_Line (File : File_Type; Item : out String; Last : out Natural);
   procedure Get_Line (Item : out String; Last : out Natural);
   function Get_Line (File : File_Type) return String;
   function Get_Line return String;

   generic
      type Num is range <>;
   package Integer_IO is
      Default_Width : Field := Num'Width;
      Default_Base  : Number_Base := 10;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0);
      procedure Get (Item : out Num; Width : Field := 0);
      procedure Get (From : String; Item : out Num; Last : out Positive);
      procedure Put (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base);
   end Integer_IO;

   generic
      type Num is mod <>;
   package Modular_IO is
      Default_Width : Field := Num'Width;
      Default_Base  : Number_Base := 10;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0);
      procedure Get (Item : out Num; Width : Field := 0);
      procedure Get (From : String; Item : out Num; Last : out Positive);
      procedure Put (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base);
      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base);
   end Modular_IO;

   generic
      type Num is digits <>;
   package Float_IO is
      Default_Fore : Field := 2;
      Default_Aft  : Field := Num'Digits - 1;
      Default_Exp  : Field := 3;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0);
      procedure Get (Item : out Num; Width : Field := 0);
      procedure Get (From : String; Item : out Num; Last : out Positive);
      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
   end Float_IO;

   generic
      type Num is delta <>;
   package Fixed_IO is
      Default_Fore : Field := Num'Fore;
      Default_Aft  : Field := Num'Aft;
      Default_Exp  : Field := 0;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0);
      procedure Get (Item : out Num; Width : Field := 0);
      procedure Get (From : String; Item : out Num; Last : out Positive);
      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
   end Fixed_IO;

   generic
      type Num is delta <> digits <>;
   package Decimal_IO is
      Default_Fore : Field := Num'Fore;
      Default_Aft  : Field := Num'Aft;
      Default_Exp  : Field := 0;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0);
      procedure Get (Item : out Num; Width : Field := 0);
      procedure Get (From : String; Item : out Num; Last : out Positive);
      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
   end Decimal_IO;

   generic
      type Enum is (<>);
   package Enumeration_IO is
      Default_Width   : Field := 0;
      Default_Setting : Type_Set := Upper_Case;

      procedure Get (File : File_Type; Item : out Enum);
      procedure Get (Item : out Enum);
      procedure Get (From : String; Item : out Enum; Last : out Positive);
      procedure Put (File : File_Type; Item : Enum; Width : Field := Default_Width; Set : Type_Set := Default_Setting);
      procedure Put (Item : Enum; Width : Field := Default_Width; Set : Type_Set := Default_Setting);
      procedure Put (To : out String; Item : Enum; Set : Type_Set := Default_Setting);
   end Enumeration_IO;
private
   type Channel is (None, Stdin, Stdout, Stderr, Written, Appended);

   type File_Type is record
      Target : Channel := None;
   end record;
end Ada.Text_IO;

package body Ada.Text_IO is
   procedure Give_Up (Reason : String) with Primitive => Give_Up;
   function Column return Natural with Primitive => Column;
   function Has_Input return Boolean with Primitive => Has_Input;
   function Input return String with Primitive => Input;

   --  The index in Input of the first character that has not been read.
   Unread : Positive := 1;

   --  Files

   procedure Require (File : File_Type; Wanted : File_Mode) is
   begin
      if (Mode (File) = In_File) /= (Wanted = In_File) then
         raise Mode_Error;
      end if;
   end Require;

   procedure Create (File : in out File_Type; Mode : File_Mode := Out_File; Name, Form : String := "") is
   begin
      if Is_Open (File) then
         raise Status_Error;
      elsif Mode = In_File then
         Give_Up ("not supported: creating a file to be read");
      end if;
      File.Target := (if Mode = Out_File then Written else Appended);
   end Create;

   procedure Close (File : in out File_Type) is
   begin
      if not Is_Open (File) then
         raise Status_Error;
      end if;
      File.Target := None;
   end Close;

   function Mode (File : File_Type) return File_Mode is
     (case File.Target is
         when None     => raise Status_Error,
         when Stdin    => In_File,
         when Appended => Append_File,
         when others   => Out_File);

   function Name (File : File_Type) return String is
   begin
      if File.Target in Written | Appended then
         Give_Up ("not supported: the name of a created file");
      end if;
      return (case File.Target is
                 when Stdin  => "*stdin",
                 when Stdout => "*stdout",
                 when Stderr => "*stderr",
                 when others => raise Status_Error);
   end Name;

   function Form (File : File_Type) return String is (if Is_Open (File) then "" else raise Status_Error);
   function Is_Open (File : File_Type) return Boolean is (File.Target /= None);

   function Standard_Input return File_Type is (Target => Stdin);
   function Standard_Output return File_Type is (Target => Stdout);
   function Standard_Error return File_Type is (Target => Stderr);
   function Current_Input return File_Type is (Target => Stdin);
   function Current_Output return File_Type is (Target => Stdout);
   function Current_Error return File_Type is (Target => Stderr);

   procedure Set_Input (File : File_Type) is
   begin
      Require (File, In_File);
   end Set_Input;

   procedure Set_Output (File : File_Type) is
   begin
      Require (File, Out_File);
      if File.Target /= Stdout then
         Give_Up ("not supported: Set_Output to another file");
      end if;
   end Set_Output;

   procedure Set_Error (File : File_Type) is
   begin
      Require (File, Out_File);
      if File.Target /= Stderr then
         Give_Up ("not supported: Set_Error to another file");
      end if;
   end Set_Error;

   --  Layout

   function Blanks (Length : Integer) return String is (1 .. Length => ' ');

   procedure Set_Line_Length (File : File_Type; To : Count) is
   begin
      if To /= Line_Length (File) then
         Give_Up ("not supported: a bounded line length");
      end if;
   end Set_Line_Length;

   procedure Set_Line_Length (To : Count) is
   begin
      Set_Line_Length (Standard_Output, To);
   end Set_Line_Length;

   procedure Set_Page_Length (File : File_Type; To : Count) is
   begin
      if To /= Page_Length (File) then
         Give_Up ("not supported: a bounded page length");
      end if;
   end Set_Page_Length;

   procedure Set_Page_Length (To : Count) is
   begin
      Set_Page_Length (Standard_Output, To);
   end Set_Page_Length;

   function Line_Length (File : File_Type) return Count is
     (if Mode (File) = In_File then raise Mode_Error else Unbounded);
   function Page_Length (File : File_Type) return Count is (Line_Length (File));

   function Contents (File : File_Type) return String is
   begin
      Require (File, In_File);
      if not Has_Input then
         Give_Up ("the program reads its standard input: give it with --input FILE");
      end if;
      return Input;
   end Contents;

   function Input_Col (Text : String; Index : Positive) return Positive_Count is
      Start : Positive := Index;
   begin
      while Start > 1 and then Text (Start - 1) /= ASCII.LF loop
         Start := Start - 1;
      end loop;
      return Count (Index - Start + 1);
   end Input_Col;

   function Col (File : File_Type) return Positive_Count is
   begin
      if File.Target in Stderr | Written | Appended then
         Give_Up ("not supported: the column of a file whose text is dropped");
      end if;
      return (if File.Target = Stdout then Col else Input_Col (Contents (File), Unread));
   end Col;

   function Col return Positive_Count is (Count (Column + 1));

   procedure Skip_To_Col (Text : String; To : Positive_Count) is
      Next    : Positive := Unread;
      Reached : Positive_Count := Input_Col (Text, Next);
   begin
      if Reached /= To then
         while Next <= Text'Last and then (Reached /= To or Text (Next) = ASCII.LF) loop
            Reached := (if Text (Next) = ASCII.LF then 1 else Reached + 1);
            Next := Next + 1;
         end loop;
         Unread := Next;
         if Next > Text'Last then
            raise End_Error;
         end if;
      end if;
   end Skip_To_Col;

   procedure Set_Col (File : File_Type; To : Positive_Count) is
   begin
      case File.Target is
         when None | Stdin => Skip_To_Col (Contents (File), To);
         when Stdout       => Set_Col (To);
         when others       => null;
      end case;
   end Set_Col;

   procedure Set_Col (To : Positive_Count) is
      Gap : constant Integer := Integer (To) - Integer (Col);
   begin
      Put (if Gap < 0 then ASCII.LF & Blanks (Integer (To) - 1) else Blanks (Gap));
   end Set_Col;

   --  Output

   procedure Put (File : File_Type; Item : String) is
   begin
      if File.Target = Stdout then
         Put (Item);
      else
         Require (File, Out_File);
      end if;
   end Put;

   procedure Put (File : File_Type; Item : Character) is
   begin
      Put (File, String'(1 => Item));
   end Put;

   procedure Put (Item : Character) is
   begin
      Put (String'(1 => Item));
   end Put;

   procedure Put_Line (File : File_Type; Item : String) is
   begin
      Put (File, Item & ASCII.LF);
   end Put_Line;

   procedure Put_Line (Item : String) is
   begin
      Put (Item & ASCII.LF);
   end Put_Line;

   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1) is
   begin
      Put (File, String'(1 .. Integer (Spacing) => ASCII.LF));
   end New_Line;

   procedure New_Line (Spacing : Positive_Count := 1) is
   begin
      Put (String'(1 .. Integer (Spacing) => ASCII.LF));
   end New_Line;

   procedure New_Page (File : File_Type) is
   begin
      Require (File, Out_File);
      if File.Target = Stdout then
         New_Page;
      end if;
   end New_Page;

   procedure New_Page is
   begin
      Put (String'(if Col = 1 then (1 => ASCII.FF) else ASCII.LF & ASCII.FF));
   end New_Page;

   procedure Flush (File : File_Type) is
   begin
      Require (File, Out_File);
   end Flush;

   --  Input

   function Ends_Line (Text : String; Index : Positive) return Boolean is
     (Index > Text'Last or else Text (Index) = ASCII.LF);

   --  The next characters, up to the end of the line but no more than Limit.
   function Ahead (Text : String; Limit : Natural := Natural'Last) return String is
      First : constant Positive := Unread;
      Next  : Positive := First;
   begin
      while Next - First < Limit and not Ends_Line (Text, Next) loop
         Next := Next + 1;
      end loop;
      return Text (First .. Next - 1);
   end Ahead;

   --  Reads what is Ahead, and the line feed too unless it was Limit that ended the reading.
   function Read_Line (Text : String; Limit : Natural := Natural'Last) return String is
      Found  : constant String := Ahead (Text, Limit);
      Result : constant String (1 .. Found'Length) := Found;
   begin
      if Limit > 0 and Found'First > Text'Last then
         raise End_Error;
      end if;
      Unread := Found'Last + (if Found'Length < Limit and Found'Last < Text'Last then 2 else 1);
      return Result;
   end Read_Line;

   function End_Of_File (File : File_Type) return Boolean is
      Text : constant String := Contents (File);
      Next : constant Positive := Unread;
   begin
      return Next >= Text'Last and Ends_Line (Text, Next);
   end End_Of_File;

   function End_Of_File return Boolean is (End_Of_File (Standard_Input));
   function End_Of_Line (File : File_Type) return Boolean is (Ends_Line (Contents (File), Unread));
   function End_Of_Line return Boolean is (End_Of_Line (Standard_Input));

   procedure Skip_Line (File : File_Type; Spacing : Positive_Count := 1) is
      Skipped : Character;
   begin
      for Each in 1 .. Spacing loop
         loop
            Get_Immediate (File, Skipped);
            exit when Skipped = ASCII.LF or else Unread > Input'Last;
         end loop;
      end loop;
   end Skip_Line;

   procedure Skip_Line (Spacing : Positive_Count := 1) is
   begin
      Skip_Line (Standard_Input, Spacing);
   end Skip_Line;

   procedure Look_Ahead (File : File_Type; Item : out Character; End_Of_Line : out Boolean) is
      Found : constant String := Ahead (Contents (File), Limit => 1);
   begin
      End_Of_Line := Found = "";
      Item := (if Found = "" then ASCII.NUL else Found (Found'First));
   end Look_Ahead;

   procedure Look_Ahead (Item : out Character; End_Of_Line : out Boolean) is
   begin
      Look_Ahead (Standard_Input, Item, End_Of_Line);
   end Look_Ahead;

   procedure Get (File : File_Type; Item : out Character) is
   begin
      loop
         Get_Immediate (File, Item);
         exit when Item /= ASCII.LF;
      end loop;
   end Get;

   procedure Get (Item : out Character) is
   begin
      Get (Standard_Input, Item);
   end Get;

   procedure Get (File : File_Type; Item : out String) is
   begin
      Require (File, In_File);
      for Index in Item'Range loop
         Get (File, Item (Index));
      end loop;
   end Get;

   procedure Get (Item : out String) is
   begin
      Get (Standard_Input, Item);
   end Get;

   procedure Get_Immediate (File : File_Type; Item : out Character) is
      Text : constant String := Contents (File);
      Next : constant Positive := Unread;
   begin
      if Next > Text'Last then
         raise End_Error;
      end if;
      Item := Text (Next);
      Unread := Next + 1;
   end Get_Immediate;

   procedure Get_Immediate (Item : out Character) is
   begin
      Get_Immediate (Standard_Input, Item);
   end Get_Immediate;

   procedure Get_Immediate (File : File_Type; Item : out Character; Available : out Boolean) is
   begin
      Get_Immediate (File, Item);
      Available := True;
   end Get_Immediate;

   procedure Get_Immediate (Item : out Character; Available : out Boolean) is
   begin
      Get_Immediate (Standard_Input, Item, Available);
   end Get_Immediate;

   procedure Get_Line (File : File_Type; Item : out String; Last : out Natural) is
      Found : constant String := Read_Line (Contents (File), Limit => Item'Length);
   begin
      Last := Item'First + Found'Length - 1;
      Item (Item'First .. Last) := Found;
   end Get_Line;

   procedure Get_Line (Item : out String; Last : out Natural) is
   begin
      Get_Line (Standard_Input, Item, Last);
   end Get_Line;

   function Get_Line (File : File_Type) return String is (Read_Line (Contents (File)));
   function Get_Line return String is (Get_Line (Standard_Input));

   --  Reading scalars

   type Syntax is (Integer_Literal, Real_Literal, Enumeration_Literal);

   --  The longest text from First on that could begin a literal (RM A.10.6). Whether it is one is left to 'Value.
   function Literal_At (Text : String; First : Positive; Kind : Syntax) return String is
      Next : Positive := First;

      function Peek return Character is (if Next > Text'Last then ASCII.LF else Text (Next));
      function At_Digit return Boolean is (Peek in '0' .. '9');
      function At_Extended_Digit return Boolean is (Peek in '0' .. '9' | 'A' .. 'F' | 'a' .. 'f');
      function At_Letter return Boolean is (Peek in 'A' .. 'Z' | 'a' .. 'z');

      procedure Take (Wanted : Boolean := True) is
      begin
         if Wanted then
            Next := Next + 1;
         end if;
      end Take;

      procedure Take_Digits (Extended : Boolean := False) is
      begin
         while (if Extended then At_Extended_Digit else At_Digit) loop
            Take;
            Take (Peek = '_');
         end loop;
      end Take_Digits;

      procedure Take_Fraction (Extended : Boolean) is
      begin
         if Kind = Real_Literal and Peek = '.' then
            Take;
            Take_Digits (Extended);
         end if;
      end Take_Fraction;

      procedure Take_Number is
      begin
         Take (Peek in '+' | '-');
         if At_Digit or (Kind = Real_Literal and Peek = '.') then
            Take_Digits;
            if Peek = '#' then
               Take;
               Take_Digits (Extended => True);
               Take_Fraction (Extended => True);
               Take (Peek = '#');
            else
               Take_Fraction (Extended => False);
            end if;
            if Peek in 'E' | 'e' then
               Take;
               Take (Peek in '+' | '-');
               Take_Digits;
            end if;
         end if;
      end Take_Number;
   begin
      if Kind /= Enumeration_Literal then
         Take_Number;
      elsif Peek = ''' then
         Take;
         Take (Peek /= ASCII.LF);
         Take (Peek = ''');
      elsif At_Letter then
         while At_Letter or At_Digit loop
            Take;
            Take (Peek = '_');
         end loop;
      end if;
      return Text (First .. Next - 1);
   end Literal_At;

   function First_Literal (From : String; Kind : Syntax) return String is
   begin
      for First in From'Range loop
         if From (First) not in ' ' | ASCII.HT then
            return Literal_At (From, First, Kind);
         end if;
      end loop;
      raise End_Error;
   end First_Literal;

   function Read_Literal (File : File_Type; Kind : Syntax; Width : Field := 0) return String is
      Text : constant String := Contents (File);

      function Consumed (Found : String) return String is
      begin
         Unread := Found'Last + 1;
         if Found'First > Text'Last and Width = 0 then
            raise End_Error;
         end if;
         return Found;
      end Consumed;

      function First_Non_Blank return Positive is
         Next : Positive := Unread;
      begin
         while Next <= Text'Last and then Text (Next) in ' ' | ASCII.HT | ASCII.LF loop
            Next := Next + 1;
         end loop;
         return Next;
      end First_Non_Blank;
   begin
      return Consumed (if Width = 0 then Literal_At (Text, First_Non_Blank, Kind) else Ahead (Text, Width));
   end Read_Literal;

   --  Writing scalars

   type Magnitude is mod 2**64;

   function Numeral (Item, Base : Magnitude) return String is
      Figures : constant String := "0123456789ABCDEF";
   begin
      return (if Item < Base then "" else Numeral (Item / Base, Base)) & Figures (Integer (Item mod Base) + 1);
   end Numeral;

   function Based (Item : Magnitude; Base : Number_Base) return String is
     (if Base = 10 then Numeral (Item, 10)
      else Numeral (Magnitude (Base), 10) & '#' & Numeral (Item, Magnitude (Base)) & '#');

   function Flush_Left (Text : String; Width : Natural) return String is (Text & Blanks (Width - Text'Length));
   function Flush_Right (Text : String; Width : Natural) return String is (Blanks (Width - Text'Length) & Text);

   function With_Fore (Text : String; Fore : Field) return String is
      Whole : Natural := 0;
   begin
      while Text (Text'First + Whole) /= '.' loop
         Whole := Whole + 1;
      end loop;
      return Blanks (Fore - Whole) & Text;
   end With_Fore;

   procedure Fill (To : out String; Text : String) is
   begin
      if Text'Length > To'Length then
         raise Layout_Error;
      end if;
      To := Text;
   end Fill;

   package body Integer_IO is
      function Image (Item : Num; Base : Number_Base) return String is
        (if Item < 0 then '-' & Based (-Magnitude'Mod (Item), Base) else Based (Magnitude (Item), Base));

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) is
      begin
         Item := Num'Value (Read_Literal (File, Integer_Literal, Width));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Num; Width : Field := 0) is
      begin
         Get (Standard_Input, Item, Width);
      end Get;

      procedure Get (From : String; Item : out Num; Last : out Positive) is
         Literal : constant String := First_Literal (From, Integer_Literal);
      begin
         Item := Num'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put (File, Flush_Right (Image (Item, Base), Width));
      end Put;

      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put (Flush_Right (Image (Item, Base), Width));
      end Put;

      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base) is
      begin
         Fill (To, Flush_Right (Image (Item, Base), To'Length));
      end Put;
   end Integer_IO;

   package body Modular_IO is
      function Image (Item : Num; Base : Number_Base) return String is (Based (Magnitude (Item), Base));

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) is
      begin
         Item := Num'Value (Read_Literal (File, Integer_Literal, Width));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Num; Width : Field := 0) is
      begin
         Get (Standard_Input, Item, Width);
      end Get;

      procedure Get (From : String; Item : out Num; Last : out Positive) is
         Literal : constant String := First_Literal (From, Integer_Literal);
      begin
         Item := Num'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put (File, Flush_Right (Image (Item, Base), Width));
      end Put;

      procedure Put (Item : Num; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
      begin
         Put (Flush_Right (Image (Item, Base), Width));
      end Put;

      procedure Put (To : out String; Item : Num; Base : Number_Base := Default_Base) is
      begin
         Fill (To, Flush_Right (Image (Item, Base), To'Length));
      end Put;
   end Modular_IO;

   package body Float_IO is
      function Image (Item : Num; Aft, Exp : Field) return String with Primitive => Decimal;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) is
      begin
         Item := Num'Value (Read_Literal (File, Real_Literal, Width));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Num; Width : Field := 0) is
      begin
         Get (Standard_Input, Item, Width);
      end Get;

      procedure Get (From : String; Item : out Num; Last : out Positive) is
         Literal : constant String := First_Literal (From, Real_Literal);
      begin
         Item := Num'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (File, With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Fill (To, Flush_Right (Image (Item, Aft, Exp), To'Length));
      end Put;
   end Float_IO;

   package body Fixed_IO is
      function Image (Item : Num; Aft, Exp : Field) return String with Primitive => Decimal;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) is
      begin
         Item := Num'Value (Read_Literal (File, Real_Literal, Width));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Num; Width : Field := 0) is
      begin
         Get (Standard_Input, Item, Width);
      end Get;

      procedure Get (From : String; Item : out Num; Last : out Positive) is
         Literal : constant String := First_Literal (From, Real_Literal);
      begin
         Item := Num'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (File, With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Fill (To, Flush_Right (Image (Item, Aft, Exp), To'Length));
      end Put;
   end Fixed_IO;

   package body Decimal_IO is
      function Image (Item : Num; Aft, Exp : Field) return String with Primitive => Decimal;

      procedure Get (File : File_Type; Item : out Num; Width : Field := 0) is
      begin
         Item := Num'Value (Read_Literal (File, Real_Literal, Width));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Num; Width : Field := 0) is
      begin
         Get (Standard_Input, Item, Width);
      end Get;

      procedure Get (From : String; Item : out Num; Last : out Positive) is
         Literal : constant String := First_Literal (From, Real_Literal);
      begin
         Item := Num'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Num;
         Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (File, With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put
        (Item : Num; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Put (With_Fore (Image (Item, Aft, Exp), Fore));
      end Put;

      procedure Put (To : out String; Item : Num; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      begin
         Fill (To, Flush_Right (Image (Item, Aft, Exp), To'Length));
      end Put;
   end Decimal_IO;

   package body Enumeration_IO is
      function Image (Item : Enum; Set : Type_Set) return String is
         Text : String := Enum'Image (Item);
      begin
         if Set = Lower_Case and Text (1) /= ''' then
            for Letter of Text loop
               if Letter in 'A' .. 'Z' then
                  Letter := Character'Val (Character'Pos (Letter) + 32);
               end if;
            end loop;
         end if;
         return Text;
      end Image;

      procedure Get (File : File_Type; Item : out Enum) is
      begin
         Item := Enum'Value (Read_Literal (File, Enumeration_Literal));
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Get (Item : out Enum) is
      begin
         Get (Standard_Input, Item);
      end Get;

      procedure Get (From : String; Item : out Enum; Last : out Positive) is
         Literal : constant String := First_Literal (From, Enumeration_Literal);
      begin
         Item := Enum'Value (Literal);
         Last := Literal'Last;
      exception
         when Constraint_Error => raise Data_Error;
      end Get;

      procedure Put
        (File : File_Type; Item : Enum; Width : Field := Default_Width; Set : Type_Set := Default_Setting) is
      begin
         Put (File, Flush_Left (Image (Item, Set), Width));
      end Put;

      procedure Put (Item : Enum; Width : Field := Default_Width; Set : Type_Set := Default_Setting) is
      begin
         Put (Flush_Left (Image (Item, Set), Width));
      end Put;

      procedure Put (To : out String; Item : Enum; Set : Type_Set := Default_Setting) is
      begin
         Fill (To, Flush_Left (Image (Item, Set), To'Length));
      end Put;
   end Enumeration_IO;
end Ada.Text_IO;
