--  A task that waits at an accept opens that entry alone. A conditional call
--  on its next entry is refused.

with Ada.Text_IO; use Ada.Text_IO;

procedure Entry_Closed_During_Other_Accept is
   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      accept First;
      select
         accept Second;
      or
         terminate;
      end select;
   end Server;
begin
   delay 0.002;
   select
      Server.Second;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
   Server.First;
end Entry_Closed_During_Other_Accept;
