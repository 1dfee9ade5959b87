--  A conditional call is served if the server is already waiting for it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_On_Open_Entry is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   delay 0.005;
   select
      Server.Ping;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
end Conditional_Call_On_Open_Entry;
