--  The statements after an alternative's accept are outside the rendezvous:
--  the caller is free to make the call that they wait for.

with Ada.Text_IO; use Ada.Text_IO;

procedure Statements_After_Accept is
   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      select
         accept First do
            Put_Line ("first");
         end First;
         accept Second do
            Put_Line ("second");
         end Second;
      or
         terminate;
      end select;
   end Server;
begin
   Server.First;
   Server.Second;
end Statements_After_Accept;
