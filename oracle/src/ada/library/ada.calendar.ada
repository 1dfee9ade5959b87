--  A time counts from the start of 2150, so that 64 bits of nanoseconds reach all the years. There are no time
--  zones or leap seconds, and the clock starts at the start of 2000.
package Ada.Calendar is
   type Time is private;

   subtype Year_Number is Integer range 1901 .. 2399;
   subtype Month_Number is Integer range 1 .. 12;
   subtype Day_Number is Integer range 1 .. 31;
   subtype Day_Duration is Duration range 0.0 .. 86_400.0;

   Time_Error : exception;

   function Clock return Time;

   function Year (Date : Time) return Year_Number;
   function Month (Date : Time) return Month_Number;
   function Day (Date : Time) return Day_Number;
   function Seconds (Date : Time) return Day_Duration;
   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Seconds : out Day_Duration);
   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Seconds : Day_Duration := 0.0) return Time;

   function "+" (Left : Time; Right : Duration) return Time;
   function "+" (Left : Duration; Right : Time) return Time;
   function "-" (Left : Time; Right : Duration) return Time;
   function "-" (Left, Right : Time) return Duration;

   function "<" (Left, Right : Time) return Boolean;
   function "<=" (Left, Right : Time) return Boolean;
   function ">" (Left, Right : Time) return Boolean;
   function ">=" (Left, Right : Time) return Boolean;
private
   Epoch : constant Duration := Duration (-54_787 * 86_400);

   type Time is new Duration with Epoch => Epoch;
end Ada.Calendar;

package body Ada.Calendar is
   One_Day : constant Duration := 86_400.0;

   function Reading return Duration with Primitive => Clock;
   function Clock return Time is (Time (Epoch + Reading));

   function Leap_Years (Up_To : Integer) return Integer is (Up_To / 4 - Up_To / 100 + Up_To / 400);
   function Start_Of (Year : Integer) return Duration is
     (One_Day * (365 * (Year - 2150) + Leap_Years (Year - 1) - Leap_Years (2149)));

   function Length (Year, Month : Integer) return Integer is
     (case Month is
         when 2              => 28 + Leap_Years (Year) - Leap_Years (Year - 1),
         when 4 | 6 | 9 | 11 => 30,
         when others         => 31);

   function Start_Of (Year, Month : Integer) return Duration is
     (if Month = 1 then Start_Of (Year) else Start_Of (Year, Month - 1) + One_Day * Length (Year, Month - 1));

   function Year (Date : Time) return Year_Number is
      Guess : Integer := 2152 + Integer (Duration (Date) / 86_400 / 365);
   begin
      while Start_Of (Guess) > Duration (Date) loop
         Guess := Guess - 1;
      end loop;
      if Guess not in Year_Number then
         raise Time_Error;
      end if;
      return Guess;
   end Year;

   function Month (Date : Time) return Month_Number is
      Guess : Month_Number := 12;
   begin
      while Start_Of (Year (Date), Guess) > Duration (Date) loop
         Guess := Guess - 1;
      end loop;
      return Guess;
   end Month;

   function Day (Date : Time) return Day_Number is
     (Integer (Duration'(Duration (Date) - Start_Of (Year (Date), Month (Date))) / 86_400 + Duration'(0.5)));

   function Seconds (Date : Time) return Day_Duration is (Date - Time_Of (Year (Date), Month (Date), Day (Date)));

   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Seconds : out Day_Duration)
   is
   begin
      Year := Calendar.Year (Date);
      Month := Calendar.Month (Date);
      Day := Calendar.Day (Date);
      Seconds := Calendar.Seconds (Date);
   end Split;

   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Seconds : Day_Duration := 0.0) return Time is
     (if Day > Length (Year, Month) then raise Time_Error
      else Time (Start_Of (Year, Month) + One_Day * (Day - 1) + Seconds));

   function "+" (Left : Time; Right : Duration) return Time is
     (if (if Right > 0.0 then Duration (Left) > Duration'Last - Right else Duration (Left) < Duration'First - Right)
      then raise Time_Error
      else Time (Duration (Left) + Right));
   function "+" (Left : Duration; Right : Time) return Time is (Right + Left);
   function "-" (Left : Time; Right : Duration) return Time is
     (if Right = Duration'First then raise Time_Error else Left + Duration'(-Right));
   function "-" (Left, Right : Time) return Duration is (Duration (Time'(Left - Duration (Right))));

   function "<" (Left, Right : Time) return Boolean is (Duration (Left) < Duration (Right));
   function "<=" (Left, Right : Time) return Boolean is (Duration (Left) <= Duration (Right));
   function ">" (Left, Right : Time) return Boolean is (Duration (Left) > Duration (Right));
   function ">=" (Left, Right : Time) return Boolean is (Duration (Left) >= Duration (Right));
end Ada.Calendar;
