package Ada.Dispatching is
   procedure Yield;

   Dispatching_Policy_Error : exception;
end Ada.Dispatching;

package body Ada.Dispatching is
   --  Both only let other tasks run (RM D.2.1, D.9).
   procedure Yield is
   begin
      delay 0.0;
   end Yield;
end Ada.Dispatching;
