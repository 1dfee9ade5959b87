--  The deadline limits the wait for a rendezvous, not its length: a call whose
--  deadline passes inside the body is served.

with Ada.Text_IO; use Ada.Text_IO;

procedure Deadline_Passes_In_Body is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body began");
            delay 0.010;
            Put_Line ("body ended");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.005;
      Put_Line ("timed out");
   end select;
end Deadline_Passes_In_Body;
