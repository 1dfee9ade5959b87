--  A message passes down five servers while their master waits. One of them is
--  always at work, so none terminates before it has arrived.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_After_Relay_Of_Five is
   task type Relay is
      entry Pass (Place : Integer);
   end Relay;

   Relays : array (1 .. 5) of Relay;

   task body Relay is
      Here : Integer;
   begin
      loop
         select
            accept Pass (Place : Integer) do
               Here := Place;
            end Pass;
         or
            terminate;
         end select;
         if Here = Relays'Last then
            Put_Line ("arrived");
         else
            Relays (Here + 1).Pass (Here + 1);
         end if;
      end loop;
   end Relay;
begin
   Relays (1).Pass (1);
end Terminate_After_Relay_Of_Five;
