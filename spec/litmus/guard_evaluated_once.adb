--  A guard is evaluated when the select starts, and not again when calls come
--  and go.

with Ada.Text_IO; use Ada.Text_IO;

procedure Guard_Evaluated_Once is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
      Evaluations : Integer := 0;

      function Guard return Boolean is
      begin
         Evaluations := Evaluations + 1;
         return Evaluations > 1;
      end Guard;
   begin
      select
         when Guard =>
            accept Ping;
      or
         accept Stop;
      end select;
      Put_Line ("evaluations" & Integer'Image (Evaluations));
   end Server;
begin
   select
      Server.Ping;
   or
      delay 0.002;
      Server.Stop;
   end select;
end Guard_Evaluated_Once;
