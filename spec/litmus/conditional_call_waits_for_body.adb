--  Once a conditional call is accepted, its caller waits for the whole body
--  like any other.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_Waits_For_Body is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            delay 0.002;
            Put_Line ("body ended");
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
end Conditional_Call_Waits_For_Body;
