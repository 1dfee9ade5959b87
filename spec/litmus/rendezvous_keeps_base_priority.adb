--  The priority that an acceptor inherits is not its base priority, which
--  stays as it was.

with Ada.Dynamic_Priorities; use Ada.Dynamic_Priorities;
with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Rendezvous_Keeps_Base_Priority is
   task Server is
      pragma Priority (System.Default_Priority - 1);
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         Put_Line ("offset " & Integer'Image (Get_Priority - System.Default_Priority));
      end Ping;
   end Server;
begin
   Server.Ping;
end Rendezvous_Keeps_Base_Priority;
