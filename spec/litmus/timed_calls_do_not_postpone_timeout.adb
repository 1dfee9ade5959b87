--  Timed calls come and go while a select waits. Its expiry stays at 30 ms, so
--  by 40 ms the server has moved on. A select that started its delay again
--  after each call would wait until 50 ms.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Calls_Do_Not_Postpone_Timeout is
   task Server is
      entry Unused;
      entry Closed;
      entry Probe;
   end Server;

   task body Server is
   begin
      select
         accept Unused;
      or
         delay 0.030;
      end select;
      select
         accept Probe;
      or
         terminate;
      end select;
   end Server;
begin
   for Try in 1 .. 2 loop
      select
         Server.Closed;
      or
         delay 0.010;
      end select;
   end loop;
   delay 0.020;
   select
      Server.Probe;
      Put_Line ("select has timed out");
   else
      Put_Line ("select still waits");
   end select;
end Timed_Calls_Do_Not_Postpone_Timeout;
