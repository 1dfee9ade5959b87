with Ada.Text_IO;
procedure Greet is
begin
   Ada.Text_IO.Put_Line ("hello");
end Greet;
