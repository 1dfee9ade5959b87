package Ada.Real_Time is
   type Time is private;
   type Time_Span is private;

   Time_Unit : constant := 1.0E-9;

   Time_First, Time_Last : constant Time;
   Time_Span_First, Time_Span_Last, Time_Span_Zero, Time_Span_Unit, Tick : constant Time_Span;

   function Clock return Time with Primitive => Clock;

   function To_Duration (TS : Time_Span) return Duration with Primitive => Same;
   function To_Time_Span (D : Duration) return Time_Span with Primitive => Same;

   function Nanoseconds (NS : Integer) return Time_Span with Primitive => Same;
   function Microseconds (US : Integer) return Time_Span is (To_Time_Span (0.000_001 * US));
   function Milliseconds (MS : Integer) return Time_Span is (To_Time_Span (0.001 * MS));
   function Seconds (S : Integer) return Time_Span is (To_Time_Span (1.0 * S));
   function Minutes (M : Integer) return Time_Span is (To_Time_Span (60.0 * M));

   function "+" (Left : Time; Right : Time_Span) return Time;
   function "+" (Left : Time_Span; Right : Time) return Time;
   function "-" (Left : Time; Right : Time_Span) return Time;
   function "-" (Left, Right : Time) return Time_Span;

   function "<" (Left, Right : Time) return Boolean;
   function "<=" (Left, Right : Time) return Boolean;
   function ">" (Left, Right : Time) return Boolean;
   function ">=" (Left, Right : Time) return Boolean;

   function "+" (Left, Right : Time_Span) return Time_Span is (To_Time_Span (To_Duration (Left) + To_Duration (Right)));
   function "-" (Left, Right : Time_Span) return Time_Span is (To_Time_Span (To_Duration (Left) - To_Duration (Right)));
   function "-" (Right : Time_Span) return Time_Span is (To_Time_Span (-To_Duration (Right)));
   function "abs" (Right : Time_Span) return Time_Span is (To_Time_Span (abs To_Duration (Right)));
   function "*" (Left : Time_Span; Right : Integer) return Time_Span is (To_Time_Span (To_Duration (Left) * Right));
   function "*" (Left : Integer; Right : Time_Span) return Time_Span is (Right * Left);
   function "/" (Left : Time_Span; Right : Integer) return Time_Span is (To_Time_Span (To_Duration (Left) / Right));
   function "/" (Left, Right : Time_Span) return Integer;

   function "<" (Left, Right : Time_Span) return Boolean is (To_Duration (Left) < To_Duration (Right));
   function "<=" (Left, Right : Time_Span) return Boolean is (To_Duration (Left) <= To_Duration (Right));
   function ">" (Left, Right : Time_Span) return Boolean is (To_Duration (Left) > To_Duration (Right));
   function ">=" (Left, Right : Time_Span) return Boolean is (To_Duration (Left) >= To_Duration (Right));

   type Seconds_Count is range -2**63 .. 2**63 - 1;

   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span);
   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time;
private
   type Time is new Duration with Epoch => 0.0;
   type Time_Span is new Duration;

   Time_First      : constant Time := Time'First;
   Time_Last       : constant Time := Time'Last;
   Time_Span_First : constant Time_Span := Time_Span'First;
   Time_Span_Last  : constant Time_Span := Time_Span'Last;
   Time_Span_Zero  : constant Time_Span := 0.0;
   Time_Span_Unit  : constant Time_Span := Time_Unit;
   Tick            : constant Time_Span := Time_Unit;
end Ada.Real_Time;

package body Ada.Real_Time is
   function Units (Span : Time_Span) return Long_Integer with Primitive => Same;

   function "+" (Left : Time; Right : Time_Span) return Time is (Time (Time_Span (Left) + Right));
   function "+" (Left : Time_Span; Right : Time) return Time is (Right + Left);
   function "-" (Left : Time; Right : Time_Span) return Time is (Time (Time_Span (Left) - Right));
   function "-" (Left, Right : Time) return Time_Span is (Time_Span (Left) - Time_Span (Right));
   function "/" (Left, Right : Time_Span) return Integer is (Integer (Units (Left) / Units (Right)));

   function "<" (Left, Right : Time) return Boolean is (Duration (Left) < Duration (Right));
   function "<=" (Left, Right : Time) return Boolean is (Duration (Left) <= Duration (Right));
   function ">" (Left, Right : Time) return Boolean is (Duration (Left) > Duration (Right));
   function ">=" (Left, Right : Time) return Boolean is (Duration (Left) >= Duration (Right));

   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span) is
      Per_Second : constant := 1_000_000_000;
      Total      : constant Long_Integer := Units (Time_Span (T));
   begin
      SC := Seconds_Count (Total / Per_Second - (if Total rem Per_Second < 0 then 1 else 0));
      TS := Nanoseconds (Integer (Total mod Per_Second));
   end Split;

   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time is (Time (Duration (SC) + Duration (TS)));
end Ada.Real_Time;
