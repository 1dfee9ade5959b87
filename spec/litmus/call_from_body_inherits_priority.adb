--  The relay is less urgent than the client, but it calls while serving the
--  main program, whose priority it inherits. Its call is served first.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Call_From_Body_Inherits_Priority is
   task Server is
      entry Join (1 .. 2) (Name : Character);
      entry Take (Name : Character);
   end Server;

   task body Server is
   begin
      for Place in 1 .. 2 loop
         accept Join (Place) (Name : Character) do
            requeue Take;
         end Join;
      end loop;
      for Turn in 1 .. 2 loop
         accept Take (Name : Character) do
            Put_Line ("caller " & Name);
         end Take;
      end loop;
   end Server;

   task Client is
      pragma Priority (System.Default_Priority - 1);
   end Client;

   task body Client is
   begin
      Server.Join (1) ('C');
   end Client;

   task Relay is
      pragma Priority (System.Default_Priority - 2);
      entry Pass;
   end Relay;

   task body Relay is
   begin
      accept Pass do
         Server.Join (2) ('R');
      end Pass;
   end Relay;
begin
   Relay.Pass;
end Call_From_Body_Inherits_Priority;
