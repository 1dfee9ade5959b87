--  The index and the delay of a closed alternative are not evaluated.

with Ada.Text_IO; use Ada.Text_IO;

procedure Closed_Alternatives_Not_Evaluated is
   task Server is
      entry Slot (1 .. 2);
   end Server;

   task body Server is
      Ready : Boolean := False;

      function Index return Integer is
      begin
         Put_Line ("index evaluated");
         return 1;
      end Index;

      function Pause return Duration is
      begin
         Put_Line ("delay evaluated");
         return 0.0;
      end Pause;
   begin
      select
         when Ready =>
            accept Slot (Index);
      or
         when Ready =>
            delay Pause;
      or
         accept Slot (2);
      end select;
   end Server;
begin
   Server.Slot (2);
   Put_Line ("served");
end Closed_Alternatives_Not_Evaluated;
