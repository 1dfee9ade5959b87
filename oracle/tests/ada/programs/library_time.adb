with Ada.Calendar;
with Ada.Calendar.Arithmetic; use Ada.Calendar.Arithmetic;
with Ada.Calendar.Formatting; use Ada.Calendar.Formatting;
with Ada.Exceptions;          use Ada.Exceptions;
with Ada.Real_Time;
with Ada.Text_IO;             use Ada.Text_IO;
procedure Library_Time is
   subtype Time is Ada.Calendar.Time;

   Leap_Day : constant Time := Time_Of (2024, 2, 29, 23, 59, 58, Sub_Second => 0.759);
   Earliest : constant Time := Time_Of (1901, 1, 2, 12, 0, 0);
   Latest   : constant Time := Value ("2399-12-30 06:00:00");

   Y, Mo, D, H, Mi, S : Natural;
   Rest               : Duration;
   Days               : Day_Count;
   Leaps              : Leap_Seconds_Count;
begin
   Put_Line (Image (Leap_Day) & ' ' & Image (Leap_Day, Include_Time_Fraction => True, Time_Zone => 90));
   Put_Line (Day_Of_Week (Time_Of (2024, 2, 29, 12, 0, 0))'Image & ' ' & Day_Of_Week (Earliest)'Image);
   Put_Line (Month (Leap_Day, 1)'Image & Hour (Leap_Day, 120)'Image & Minute (Leap_Day)'Image & Second (Leap_Day)'Image);
   Split (Leap_Day, Y, Mo, D, H, Mi, S, Rest, Time_Zone => 60);
   Put_Line (Y'Image & Mo'Image & D'Image & H'Image & Mi'Image & S'Image & Rest'Image);
   Split (Seconds_Of (1, 2, 3, 0.5), H, Mi, S, Rest);
   Put_Line (H'Image & Mi'Image & S'Image & Rest'Image);
   Put_Line (Image (3725.678) & ' ' & Image (-0.25, True) & ' ' & Image (359_999.0));
   Put_Line (Duration'Image (Value ("23:00:01.50")) & ' ' & Image (Value ("2000-01-01 00:30:00.25", 60), True));

   Put_Line (Image (Leap_Day + 366) & ' ' & Image (Leap_Day - 60) & Day_Count'Image (Latest - Earliest));
   Difference (Earliest, Leap_Day, Days, Rest, Leaps);
   Put_Line (Days'Image & Rest'Image & Leaps'Image);

   for Misuse in 1 .. 7 loop
      begin
         case Misuse is
            when 1 => Put_Line (Image (Time_Of (2023, 2, 29, 0, 0, 0)));
            when 2 => Put_Line (Image (Time'(Value ("2023-02-29 00:00:00"))));
            when 3 => Put_Line (Image (Time'(Value ("2023-01-01 24:00:00"))));
            when 4 => Put_Line (Image (Time'(Value ("2023/01/01 00:00:00"))));
            when 5 => Put_Line (Duration'Image (Value ("1:00:00")));
            when 6 => Put_Line (Duration'Image (Value ("01:60:00")));
            when 7 => Put_Line (Image (Latest + 5));
         end case;
      exception
         when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
      end;
   end loop;

   declare
      use Ada.Real_Time;
      Whole : Seconds_Count;
      Part  : Time_Span;
   begin
      Split (Time_Of (5, Milliseconds (2750)), Whole, Part);
      Put_Line (Whole'Image & To_Duration (Part)'Image);
      Split (Time_Of (0, Milliseconds (-250)), Whole, Part);
      Put_Line (Whole'Image & To_Duration (Part)'Image);
   end;
end Library_Time;
