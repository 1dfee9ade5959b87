package Counters is
   Limit : constant := 100;

   task Keeper is
      entry Add (Amount : Natural);
      entry Read (Total : out Natural);
   end Keeper;
private
   Label : constant String := "total";
end Counters;
