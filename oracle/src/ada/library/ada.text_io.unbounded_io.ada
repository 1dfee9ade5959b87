with Ada.Strings.Unbounded; use Ada.Strings.Unbounded;
package Ada.Text_IO.Unbounded_IO is
   procedure Put (File : File_Type; Item : Unbounded_String);
   procedure Put (Item : Unbounded_String);
   procedure Put_Line (File : File_Type; Item : Unbounded_String);
   procedure Put_Line (Item : Unbounded_String);

   function Get_Line (File : File_Type) return Unbounded_String;
   function Get_Line return Unbounded_String;
   procedure Get_Line (File : File_Type; Item : out Unbounded_String);
   procedure Get_Line (Item : out Unbounded_String);
end Ada.Text_IO.Unbounded_IO;

package body Ada.Text_IO.Unbounded_IO is
   procedure Put (File : File_Type; Item : Unbounded_String) is
   begin
      Text_IO.Put (File, To_String (Item));
   end Put;

   procedure Put (Item : Unbounded_String) is
   begin
      Text_IO.Put (To_String (Item));
   end Put;

   procedure Put_Line (File : File_Type; Item : Unbounded_String) is
   begin
      Text_IO.Put_Line (File, To_String (Item));
   end Put_Line;

   procedure Put_Line (Item : Unbounded_String) is
   begin
      Text_IO.Put_Line (To_String (Item));
   end Put_Line;

   function Get_Line (File : File_Type) return Unbounded_String is (To_Unbounded_String (Text_IO.Get_Line (File)));
   function Get_Line return Unbounded_String is (To_Unbounded_String (Text_IO.Get_Line));

   procedure Get_Line (File : File_Type; Item : out Unbounded_String) is
   begin
      Item := Get_Line (File);
   end Get_Line;

   procedure Get_Line (Item : out Unbounded_String) is
   begin
      Item := Get_Line;
   end Get_Line;
end Ada.Text_IO.Unbounded_IO;
