--  Two callers and two accepts. The server appends the turn to each caller's
--  number, and each caller gets its own number back.

with Ada.Text_IO; use Ada.Text_IO;

procedure Two_Callers_Get_Own_Results is
   A : Integer := 1;
   B : Integer := 2;

   task Server is
      entry Stamp (Number : in out Integer);
   end Server;

   task body Server is
   begin
      for Turn in 1 .. 2 loop
         accept Stamp (Number : in out Integer) do
            Number := 10 * Number + Turn;
         end Stamp;
      end loop;
   end Server;
begin
   declare
      task Client;

      task body Client is
      begin
         Server.Stamp (B);
      end Client;
   begin
      Server.Stamp (A);
   end;
   Put_Line ("results" & Integer'Image (A) & Integer'Image (B));
end Two_Callers_Get_Own_Results;
