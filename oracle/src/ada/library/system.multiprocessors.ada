package System.Multiprocessors is
   type CPU_Range is range 0 .. 2**16 - 1;
   Not_A_Specific_CPU : constant CPU_Range := 0;
   subtype CPU is CPU_Range range 1 .. CPU_Range'Last;

   --  The least number for which a program that starts a task on each has tasks that race.
   function Number_Of_CPUs return CPU is (2);
end System.Multiprocessors;
