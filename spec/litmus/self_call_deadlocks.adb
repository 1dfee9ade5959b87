--  A task may call its own entry, but it then waits for an accept that only it
--  could execute.

procedure Self_Call_Deadlocks is
   task Loner is
      entry Ping;
   end Loner;

   task body Loner is
   begin
      Loner.Ping;
      accept Ping;
   end Loner;
begin
   null;
end Self_Call_Deadlocks;
