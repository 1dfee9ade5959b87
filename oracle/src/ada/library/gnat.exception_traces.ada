--  Traces go to the standard error, which is no part of an outcome.
package GNAT.Exception_Traces is
   type Trace_Kind is (Every_Raise, Unhandled_Raise, Unhandled_Raise_In_Main);

   procedure Trace_On (Kind : Trace_Kind) is null;
   procedure Trace_Off is null;

   pragma Lacks (Set_Trace_Decorator, Traceback_Decorator);
end GNAT.Exception_Traces;
