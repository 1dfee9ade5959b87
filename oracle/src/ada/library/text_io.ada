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
end Ada.Text_IO;
