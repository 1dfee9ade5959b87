--  A timed call expires while it is passed on to another task. Wherever it is
--  by then, either the last body runs and the caller is served, or neither.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Races_Expiry is
   task Back is
      entry Work;
   end Back;

   task Front is
      entry Ask;
   end Front;

   task body Back is
   begin
      delay 0.002;
      select
         accept Work do
            Put_Line ("body ran");
         end Work;
      or
         terminate;
      end select;
   end Back;

   task body Front is
   begin
      select
         accept Ask do
            requeue Back.Work with abort;
         end Ask;
      or
         terminate;
      end select;
   end Front;
begin
   select
      Front.Ask;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
end Requeue_Races_Expiry;
