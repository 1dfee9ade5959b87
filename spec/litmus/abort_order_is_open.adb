--  The tasks named in one abort statement become abnormal in any order: a
--  watcher may see the second go before the first.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Order_Is_Open is
   task type Victim is
      entry Unused;
   end Victim;

   task body Victim is
   begin
      accept Unused;
   end Victim;

   First, Second : Victim;

   task Watcher;

   task body Watcher is
   begin
      delay 0.002;
      if not Second'Callable and then
         First'Callable then Put_Line ("second went first");
      end if;
   end Watcher;
begin
   delay 0.002;
   abort First, Second;
end Abort_Order_Is_Open;
