--  Five conditional calls race for one accept. As many callers are served as
--  bodies run, and that is at most one.

with Ada.Text_IO; use Ada.Text_IO;

procedure Five_Conditional_Calls_Race is
   Bodies, Winners : Integer := 0;
   pragma Atomic (Winners);

   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Bodies := Bodies + 1;
         end Ping;
         accept Stop;
      or
         accept Stop;
      end select;
   end Server;
begin
   declare
      task type Client;

      task body Client is
      begin
         delay 0.002;
         select
            Server.Ping;
            Winners := Winners + 1;
         else
            null;
         end select;
      end Client;

      Clients : array (1 .. 5) of Client;
   begin
      null;
   end;
   Server.Stop;
   Put_Line ("bodies" & Integer'Image (Bodies) & ", served" & Integer'Image (Winners));
end Five_Conditional_Calls_Race;
