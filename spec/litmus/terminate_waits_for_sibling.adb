--  The master has completed, but a sibling is only delayed, so the server must
--  stay for its call.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Waits_For_Sibling is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      loop
         select
            accept Ping;
         or
            terminate;
         end select;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      delay 0.002;
      Server.Ping;
      Put_Line ("served");
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end Client;
begin
   null;
end Terminate_Waits_For_Sibling;
