with Ada.Calendar.Time_Zones;
package Ada.Calendar.Formatting is
   type Day_Name is (Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday);

   subtype Hour_Number is Natural range 0 .. 23;
   subtype Minute_Number is Natural range 0 .. 59;
   subtype Second_Number is Natural range 0 .. 59;
   subtype Second_Duration is Day_Duration range 0.0 .. 1.0;

   function Day_Of_Week (Date : Time) return Day_Name;
   function Year (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Year_Number;
   function Month (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Month_Number;
   function Day (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Day_Number;
   function Hour (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Hour_Number;
   function Minute (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Minute_Number;
   function Second (Date : Time) return Second_Number;
   function Sub_Second (Date : Time) return Second_Duration;

   function Seconds_Of
     (Hour : Hour_Number; Minute : Minute_Number; Second : Second_Number := 0; Sub_Second : Second_Duration := 0.0)
      return Day_Duration;
   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Hour : Hour_Number; Minute : Minute_Number;
      Second : Second_Number; Sub_Second : Second_Duration := 0.0; Leap_Second : Boolean := False;
      Time_Zone : Time_Zones.Time_Offset := 0) return Time;
   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Seconds : Day_Duration := 0.0;
      Leap_Second : Boolean := False; Time_Zone : Time_Zones.Time_Offset := 0) return Time;

   procedure Split
     (Seconds : Day_Duration; Hour : out Hour_Number; Minute : out Minute_Number; Second : out Second_Number;
      Sub_Second : out Second_Duration);
   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Hour : out Hour_Number;
      Minute : out Minute_Number; Second : out Second_Number; Sub_Second : out Second_Duration;
      Time_Zone : Time_Zones.Time_Offset := 0);
   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Hour : out Hour_Number;
      Minute : out Minute_Number; Second : out Second_Number; Sub_Second : out Second_Duration;
      Leap_Second : out Boolean; Time_Zone : Time_Zones.Time_Offset := 0);
   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number;
      Seconds : out Day_Duration; Leap_Second : out Boolean; Time_Zone : Time_Zones.Time_Offset := 0);

   function Image
     (Date : Time; Include_Time_Fraction : Boolean := False; Time_Zone : Time_Zones.Time_Offset := 0) return String;
   function Local_Image (Date : Time; Include_Time_Fraction : Boolean := False) return String;
   function Image (Elapsed_Time : Duration; Include_Time_Fraction : Boolean := False) return String;
   function Value (Date : String; Time_Zone : Time_Zones.Time_Offset := 0) return Time;
   function Value (Elapsed_Time : String) return Duration;
end Ada.Calendar.Formatting;

package body Ada.Calendar.Formatting is
   function Offset (Time_Zone : Time_Zones.Time_Offset) return Duration is (Duration (60 * Integer (Time_Zone)));
   function Whole (Seconds : Duration) return Natural is
     (if Duration (Natural (Seconds)) > Seconds then Natural (Seconds) - 1 else Natural (Seconds));
   function Fraction (Seconds : Duration) return Second_Duration is (Seconds - Duration (Whole (Seconds)));

   function Day_Of_Week (Date : Time) return Day_Name is
      --  Times count from the start of 2150, which is a Thursday.
      Days : constant Integer := Integer ((Duration (Date) - Calendar.Seconds (Date)) / 86_400);
   begin
      return Day_Name'Val ((Day_Name'Pos (Thursday) + Days) mod 7);
   end Day_Of_Week;

   function Year (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Year_Number is
     (Calendar.Year (Date + Offset (Time_Zone)));
   function Month (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Month_Number is
     (Calendar.Month (Date + Offset (Time_Zone)));
   function Day (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Day_Number is
     (Calendar.Day (Date + Offset (Time_Zone)));
   function Hour (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Hour_Number is
     (Whole (Seconds (Date + Offset (Time_Zone))) / 3600);
   function Minute (Date : Time; Time_Zone : Time_Zones.Time_Offset := 0) return Minute_Number is
     (Whole (Seconds (Date + Offset (Time_Zone))) / 60 mod 60);
   function Second (Date : Time) return Second_Number is (Whole (Seconds (Date)) mod 60);
   function Sub_Second (Date : Time) return Second_Duration is (Fraction (Seconds (Date)));

   function Seconds_Of
     (Hour : Hour_Number; Minute : Minute_Number; Second : Second_Number := 0; Sub_Second : Second_Duration := 0.0)
      return Day_Duration is
     (Duration (3600 * Hour + 60 * Minute + Second) + Sub_Second);
   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Hour : Hour_Number; Minute : Minute_Number;
      Second : Second_Number; Sub_Second : Second_Duration := 0.0; Leap_Second : Boolean := False;
      Time_Zone : Time_Zones.Time_Offset := 0) return Time is
     (Time_Of (Year, Month, Day, Seconds_Of (Hour, Minute, Second, Sub_Second), Leap_Second, Time_Zone));
   function Time_Of
     (Year : Year_Number; Month : Month_Number; Day : Day_Number; Seconds : Day_Duration := 0.0;
      Leap_Second : Boolean := False; Time_Zone : Time_Zones.Time_Offset := 0) return Time is
     (if Leap_Second then raise Time_Error else Calendar.Time_Of (Year, Month, Day, Seconds) - Offset (Time_Zone));

   procedure Split
     (Seconds : Day_Duration; Hour : out Hour_Number; Minute : out Minute_Number; Second : out Second_Number;
      Sub_Second : out Second_Duration) is
   begin
      if Seconds = Day_Duration'Last then
         raise Time_Error;
      end if;
      Hour := Whole (Seconds) / 3600;
      Minute := Whole (Seconds) / 60 mod 60;
      Second := Whole (Seconds) mod 60;
      Sub_Second := Fraction (Seconds);
   end Split;

   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Hour : out Hour_Number;
      Minute : out Minute_Number; Second : out Second_Number; Sub_Second : out Second_Duration;
      Time_Zone : Time_Zones.Time_Offset := 0) is
      Seconds : Day_Duration;
   begin
      Calendar.Split (Date + Offset (Time_Zone), Year, Month, Day, Seconds);
      Split (Seconds, Hour, Minute, Second, Sub_Second);
   end Split;

   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number; Hour : out Hour_Number;
      Minute : out Minute_Number; Second : out Second_Number; Sub_Second : out Second_Duration;
      Leap_Second : out Boolean; Time_Zone : Time_Zones.Time_Offset := 0) is
   begin
      Split (Date, Year, Month, Day, Hour, Minute, Second, Sub_Second, Time_Zone);
      Leap_Second := False;
   end Split;

   procedure Split
     (Date : Time; Year : out Year_Number; Month : out Month_Number; Day : out Day_Number;
      Seconds : out Day_Duration; Leap_Second : out Boolean; Time_Zone : Time_Zones.Time_Offset := 0) is
   begin
      Calendar.Split (Date + Offset (Time_Zone), Year, Month, Day, Seconds);
      Leap_Second := False;
   end Split;

   function Two_Digits (Number : Natural) return String is (Integer'Image (100 + Number) (3 .. 4));

   function Clock_Face (Seconds : Duration; With_Fraction : Boolean) return String is
      Total : constant Natural := Whole (Seconds);
      Text  : constant String (1 .. 11) :=
        Two_Digits (Total / 3600) & ':' & Two_Digits (Total / 60 mod 60) & ':' & Two_Digits (Total mod 60)
        & '.' & Two_Digits (Whole (Fraction (Seconds) * 100));
   begin
      return Text (1 .. (if With_Fraction then 11 else 8));
   end Clock_Face;

   function Image
     (Date : Time; Include_Time_Fraction : Boolean := False; Time_Zone : Time_Zones.Time_Offset := 0) return String is
      Local : constant Time := Date + Offset (Time_Zone);
      Text  : constant String (1 .. 11) :=
        Two_Digits (Calendar.Year (Local) / 100) & Two_Digits (Calendar.Year (Local) mod 100)
        & '-' & Two_Digits (Calendar.Month (Local)) & '-' & Two_Digits (Calendar.Day (Local)) & ' ';
   begin
      return Text & Clock_Face (Seconds (Local), Include_Time_Fraction);
   end Image;

   function Local_Image (Date : Time; Include_Time_Fraction : Boolean := False) return String is
     (Image (Date, Include_Time_Fraction));
   function Image (Elapsed_Time : Duration; Include_Time_Fraction : Boolean := False) return String is
     (if abs Elapsed_Time >= 100 * 3600.0 then raise Time_Error
      else (if Elapsed_Time < 0.0 then "-" else "") & Clock_Face (abs Elapsed_Time, Include_Time_Fraction));

   --  Text from 1, if it is like Pattern, in which a 9 stands for any digit.
   function Matching (Text, Pattern : String) return String is
      Result : constant String (1 .. Pattern'Length) := Text;
   begin
      for Index in Result'Range loop
         if (if Pattern (Index) = '9' then Result (Index) not in '0' .. '9' else Result (Index) /= Pattern (Index)) then
            raise Constraint_Error;
         end if;
      end loop;
      return Result;
   end Matching;

   function Reading (Face : String) return Duration is
      Text : constant String := Matching (Face, (if Face'Length = 8 then "99:99:99" else "99:99:99.99"));
   begin
      return Duration (3600 * Natural'Value (Text (1 .. 2)))
        + Seconds_Of (0, Natural'Value (Text (4 .. 5)), Natural'Value (Text (7 .. 8)))
        + (if Text'Length = 8 then 0.0 else Duration (Natural'Value (Text (10 .. 11))) / 100);
   end Reading;

   function Value (Date : String; Time_Zone : Time_Zones.Time_Offset := 0) return Time is
      Text    : constant String := Matching (Date (Date'First .. Date'First + 10), "9999-99-99 ");
      Seconds : constant Duration range 0.0 .. 86_399.99 := Reading (Date (Date'First + 11 .. Date'Last));
   begin
      return Time_Of
        (Natural'Value (Text (1 .. 4)), Natural'Value (Text (6 .. 7)), Natural'Value (Text (9 .. 10)), Seconds,
         Time_Zone => Time_Zone);
   exception
      when Time_Error => raise Constraint_Error;
   end Value;

   function Value (Elapsed_Time : String) return Duration is
     (if Elapsed_Time (Elapsed_Time'First) = '-'
      then -Reading (Elapsed_Time (Elapsed_Time'First + 1 .. Elapsed_Time'Last))
      else Reading (Elapsed_Time));
end Ada.Calendar.Formatting;
