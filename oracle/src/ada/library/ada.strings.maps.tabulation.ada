--  Not in the manual: makes the constants of Maps.Constants from the functions of Characters.Handling.
package Ada.Strings.Maps.Tabulation is
   function Set_Of (Is_Member : not null access function (Item : Character) return Boolean) return Character_Set;
   function Mapping_Of (Image : not null access function (Item : Character) return Character) return Character_Mapping;
end Ada.Strings.Maps.Tabulation;

package body Ada.Strings.Maps.Tabulation is
   function Set_Of (Is_Member : not null access function (Item : Character) return Boolean) return Character_Set is
      Members : String (1 .. 256);
      Last    : Natural := 0;
   begin
      for Candidate in Character loop
         if Is_Member (Candidate) then
            Last := Last + 1;
            Members (Last) := Candidate;
         end if;
      end loop;
      return (Members => Members (1 .. Last));
   end Set_Of;

   function Mapping_Of
     (Image : not null access function (Item : Character) return Character) return Character_Mapping is
      From, To : String (1 .. 256);
   begin
      for Index in From'Range loop
         From (Index) := Character'Val (Index - 1);
         To (Index) := Image (From (Index));
      end loop;
      return To_Mapping (From, To);
   end Mapping_Of;
end Ada.Strings.Maps.Tabulation;
