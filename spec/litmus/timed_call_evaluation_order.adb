--  A timed call evaluates its arguments, then its delay, and only then makes
--  the call.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Evaluation_Order is
   function Argument return Integer is
   begin
      Put_Line ("argument");
      return 1;
   end Argument;

   function Patience return Duration is
   begin
      Put_Line ("delay");
      return 0.1;
   end Patience;

   task Server is
      entry Put (Item : Integer);
   end Server;

   task body Server is
   begin
      select
         accept Put (Item : Integer) do
            Put_Line ("body ran");
         end Put;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Put (Argument);
   or
      delay Patience;
   end select;
end Timed_Call_Evaluation_Order;
