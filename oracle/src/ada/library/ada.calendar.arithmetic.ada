package Ada.Calendar.Arithmetic is
   type Day_Count is range -366 * (1 + Year_Number'Last - Year_Number'First)
                        .. 366 * (1 + Year_Number'Last - Year_Number'First);
   subtype Leap_Seconds_Count is Integer range -2047 .. 2047;

   procedure Difference
     (Left, Right : Time; Days : out Day_Count; Seconds : out Duration; Leap_Seconds : out Leap_Seconds_Count);

   function "+" (Left : Time; Right : Day_Count) return Time;
   function "+" (Left : Day_Count; Right : Time) return Time;
   function "-" (Left : Time; Right : Day_Count) return Time;
   function "-" (Left, Right : Time) return Day_Count;
end Ada.Calendar.Arithmetic;

package body Ada.Calendar.Arithmetic is
   One_Day : constant := 86_400;

   --  Two times may be further apart than a Duration reaches, so days and seconds are reckoned apart.
   function Day_Of (Date : Time) return Day_Count is
     (Day_Count ((Duration (Date) - Calendar.Seconds (Date)) / One_Day));

   procedure Difference
     (Left, Right : Time; Days : out Day_Count; Seconds : out Duration; Leap_Seconds : out Leap_Seconds_Count) is
   begin
      Days := Day_Of (Left) - Day_Of (Right);
      Seconds := Calendar.Seconds (Left) - Calendar.Seconds (Right);
      Leap_Seconds := 0;
      if Days > 0 and Seconds < 0.0 then
         Days := Days - 1;
         Seconds := Seconds + Duration (One_Day);
      elsif Days < 0 and Seconds > 0.0 then
         Days := Days + 1;
         Seconds := Seconds - Duration (One_Day);
      end if;
   end Difference;

   function "+" (Left : Time; Right : Day_Count) return Time is
      Day : constant Integer := Integer (Day_Of (Left)) + Integer (Right);
   begin
      if Day not in Integer (Day_Of (Time_Of (1901, 1, 1))) .. Integer (Day_Of (Time_Of (2399, 12, 31))) then
         raise Time_Error;
      end if;
      return Time (Duration (One_Day) * Day + Calendar.Seconds (Left));
   end "+";

   function "+" (Left : Day_Count; Right : Time) return Time is (Right + Left);
   function "-" (Left : Time; Right : Day_Count) return Time is (Left + (-Right));

   function "-" (Left, Right : Time) return Day_Count is
      Days         : Day_Count;
      Seconds      : Duration;
      Leap_Seconds : Leap_Seconds_Count;
   begin
      Difference (Left, Right, Days, Seconds, Leap_Seconds);
      return Days;
   end "-";
end Ada.Calendar.Arithmetic;
