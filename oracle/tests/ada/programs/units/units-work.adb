with Counters; use Counters;
separate (Units)
procedure Work (Times : Natural) is
begin
   for I in 1 .. Times loop
      Keeper.Add (I);
   end loop;
end Work;
