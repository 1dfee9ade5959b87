with Ada.Float_Text_IO;        use Ada.Float_Text_IO;
with Ada.Integer_Text_IO;      use Ada.Integer_Text_IO;
with Ada.Strings.Unbounded;    use Ada.Strings.Unbounded;
with Ada.Text_IO;              use Ada.Text_IO;
with Ada.Text_IO.Unbounded_IO; use Ada.Text_IO.Unbounded_IO;
procedure Library_Input is
   package Boolean_IO is new Enumeration_IO (Boolean);

   M, N   : Integer;
   Real   : Float;
   Flag   : Boolean;
   Letter : Character;
   Buffer : String (3 .. 6);
   Last   : Natural;
   Text   : Unbounded_String;
begin
   Get (M);
   Get (Standard_Input, N);
   Put_Line (M'Image & N'Image & Col (Standard_Input)'Image & String'(Get_Line));
   Get (Real);
   Boolean_IO.Get (Flag);
   Put_Line (Real'Image & Flag'Image & End_Of_Line'Image);
   Skip_Line;

   --  A line that fills the buffer leaves its line feed for the next call.
   for Call in 1 .. 3 loop
      Get_Line (Buffer, Last);
      Put_Line ('[' & Buffer (3 .. Last) & ']' & Last'Image);
   end loop;
   Get (M, Width => 3);
   Get (N, Width => 9);
   Put_Line (M'Image & N'Image);

   Look_Ahead (Letter, Flag);
   Put (Flag'Image);
   Get (Letter);
   Put (Letter);
   Look_Ahead (Letter, Flag);
   Put (Letter & Flag'Image);
   Get (Buffer (3 .. 4));
   Get_Immediate (Letter);
   Put_Line (Buffer (3 .. 4) & Letter'Image);
   Skip_Line (3);
   Get_Line (Text);
   Put_Line (Text);

   begin
      Get (N);
   exception
      when Data_Error => Put_Line ("not a number: " & String'(Get_Line));
   end;
   Set_Col (Standard_Input, 5);
   Put_Line (String'(Get_Line));
   while not End_Of_File loop
      Get (Letter);
      Put (Letter);
   end loop;
   Skip_Line;
   for Reading in 1 .. 4 loop
      begin
         case Reading is
            when 1 => Get (Letter);
            when 2 => Get (N);
            when 3 => Get_Line (Text);
            when 4 => Skip_Line;
         end case;
      exception
         when End_Error => Put (Reading'Image);
      end;
   end loop;
   New_Line;
end Library_Input;
