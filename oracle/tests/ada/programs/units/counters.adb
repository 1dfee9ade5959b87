with Ada.Text_IO;
package body Counters is
   task body Keeper is
      Sum : Natural := 0;
   begin
      loop
         select
            accept Add (Amount : Natural) do
               Sum := Sum + Amount;
            end Add;
         or
            accept Read (Total : out Natural) do
               Total := Sum;
            end Read;
         or
            terminate;
         end select;
      end loop;
   end Keeper;
begin
   Ada.Text_IO.Put_Line ("counters");
end Counters;
