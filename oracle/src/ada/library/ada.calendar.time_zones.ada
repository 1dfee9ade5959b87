--  Local time is UTC.
package Ada.Calendar.Time_Zones is
   type Time_Offset is range -28 * 60 .. 28 * 60;

   Unknown_Zone_Error : exception;

   function Local_Time_Offset (Date : Time := Clock) return Time_Offset is (0);
   function UTC_Time_Offset (Date : Time := Clock) return Time_Offset is (0);
end Ada.Calendar.Time_Zones;
