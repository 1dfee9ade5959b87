--  A task that is not yet activated is callable but accepts nothing, so a
--  timed call on it runs out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Before_Activation is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
      or
         terminate;
      end select;
   end Server;

   function Is_Served return Boolean is
   begin
      select
         Server.Ping;
         return True;
      or
         delay 0.002;
         return False;
      end select;
   end Is_Served;

   Served : constant Boolean := Is_Served;
begin
   Put_Line ("served " & Boolean'Image (Served));
end Timed_Call_Before_Activation;
