--  Three timed calls expire just as the server comes to a select that has a
--  delay of its own. As many callers are served as bodies run.

with Ada.Text_IO; use Ada.Text_IO;

procedure Three_Timed_Calls_Race is
   Bodies, Winners : Integer := 0;
   pragma Atomic (Winners);

   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping do
            Bodies := Bodies + 1;
         end Ping;
      or
         delay 0.002;
      end select;
      accept Stop;
   end Server;

   procedure Try is
   begin
      select
         Server.Ping;
         Winners := Winners + 1;
      or
         delay 0.002;
      end select;
   end Try;
begin
   declare
      task type Client;

      task body Client is
      begin
         Try;
      end Client;

      Second, Third : Client;
   begin
      Try;
   end;
   Server.Stop;
   Put_Line ("bodies" & Integer'Image (Bodies) & ", served" & Integer'Image (Winners));
end Three_Timed_Calls_Race;
