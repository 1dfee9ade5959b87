package Ada.Strings.Maps is
   type Character_Set is private;
   Null_Set : constant Character_Set;

   type Character_Range is record
      Low, High : Character;
   end record;
   type Character_Ranges is array (Positive range <>) of Character_Range;
   subtype Character_Sequence is String;

   function To_Set (Ranges : Character_Ranges) return Character_Set;
   function To_Set (Span : Character_Range) return Character_Set;
   function To_Set (Sequence : Character_Sequence) return Character_Set;
   function To_Set (Singleton : Character) return Character_Set;
   function To_Ranges (Set : Character_Set) return Character_Ranges;
   function To_Sequence (Set : Character_Set) return Character_Sequence;

   function "not" (Right : Character_Set) return Character_Set;
   function "and" (Left, Right : Character_Set) return Character_Set;
   function "or" (Left, Right : Character_Set) return Character_Set;
   function "xor" (Left, Right : Character_Set) return Character_Set;
   function "-" (Left, Right : Character_Set) return Character_Set;

   function Is_In (Element : Character; Set : Character_Set) return Boolean;
   function Is_Subset (Elements, Set : Character_Set) return Boolean;
   function "<=" (Left, Right : Character_Set) return Boolean;

   type Character_Mapping is private;
   Identity : constant Character_Mapping;

   function Value (Map : Character_Mapping; Element : Character) return Character;
   function To_Mapping (From, To : Character_Sequence) return Character_Mapping;
   function To_Domain (Map : Character_Mapping) return Character_Sequence;
   function To_Range (Map : Character_Mapping) return Character_Sequence;

   type Character_Mapping_Function is access function (From : Character) return Character;
private
   --  Sorted strings, where tables would put 512 components into the states of every program that has strings.
   type Character_Set is record
      Members : String := "";
   end record;

   type Character_Mapping is record
      From, To : String := "";
   end record;

   Null_Set : constant Character_Set := (Members => "");
   Identity : constant Character_Mapping := ("", "");
end Ada.Strings.Maps;

package body Ada.Strings.Maps is
   type Flag_Array is array (Character) of Boolean;

   function Flags (Sequence : Character_Sequence) return Flag_Array is
      Result : Flag_Array := (others => False);
   begin
      for Member of Sequence loop
         Result (Member) := True;
      end loop;
      return Result;
   end Flags;

   function From_Flags (Is_Member : Flag_Array) return Character_Set is
      Members : String (1 .. Is_Member'Length);
      Last    : Natural := 0;
   begin
      for Candidate in Character loop
         if Is_Member (Candidate) then
            Last := Last + 1;
            Members (Last) := Candidate;
         end if;
      end loop;
      return (Members => Members (1 .. Last));
   end From_Flags;

   --  Zero if it is not there.
   function Place_In (Sorted : String; Item : Character) return Natural is
      Low    : Positive := 1;
      High   : Natural := Sorted'Last;
      Middle : Positive;
   begin
      while Low <= High loop
         Middle := (Low + High) / 2;
         if Sorted (Middle) = Item then
            return Middle;
         elsif Sorted (Middle) < Item then
            Low := Middle + 1;
         else
            High := Middle - 1;
         end if;
      end loop;
      return 0;
   end Place_In;

   function To_Set (Ranges : Character_Ranges) return Character_Set is
      Is_Member : Flag_Array := (others => False);
   begin
      for Span of Ranges loop
         Is_Member (Span.Low .. Span.High) := (others => True);
      end loop;
      return From_Flags (Is_Member);
   end To_Set;

   function To_Set (Span : Character_Range) return Character_Set is (To_Set (Character_Ranges'(1 => Span)));
   function To_Set (Sequence : Character_Sequence) return Character_Set is (From_Flags (Flags (Sequence)));
   function To_Set (Singleton : Character) return Character_Set is (Members => (1 => Singleton));

   function To_Ranges (Set : Character_Set) return Character_Ranges is
      Ranges : Character_Ranges (1 .. Set.Members'Length);
      Last   : Natural := 0;
   begin
      for Member of Set.Members loop
         if Last > 0 and then Character'Succ (Ranges (Last).High) = Member then
            Ranges (Last).High := Member;
         else
            Last := Last + 1;
            Ranges (Last) := (Member, Member);
         end if;
      end loop;
      return Ranges (1 .. Last);
   end To_Ranges;

   function To_Sequence (Set : Character_Set) return Character_Sequence is (Set.Members);

   function "not" (Right : Character_Set) return Character_Set is (From_Flags (not Flags (Right.Members)));
   function "and" (Left, Right : Character_Set) return Character_Set is
     (From_Flags (Flags (Left.Members) and Flags (Right.Members)));
   function "or" (Left, Right : Character_Set) return Character_Set is
     (From_Flags (Flags (Left.Members) or Flags (Right.Members)));
   function "xor" (Left, Right : Character_Set) return Character_Set is
     (From_Flags (Flags (Left.Members) xor Flags (Right.Members)));
   function "-" (Left, Right : Character_Set) return Character_Set is (Left and not Right);

   function Is_In (Element : Character; Set : Character_Set) return Boolean is (Place_In (Set.Members, Element) /= 0);
   function Is_Subset (Elements, Set : Character_Set) return Boolean is
     (for all Member of Elements.Members => Is_In (Member, Set));
   function "<=" (Left, Right : Character_Set) return Boolean is (Is_Subset (Left, Right));

   function Value (Map : Character_Mapping; Element : Character) return Character is
      Place : constant Natural := Place_In (Map.From, Element);
   begin
      return (if Place = 0 then Element else Map.To (Place));
   end Value;

   function To_Mapping (From, To : Character_Sequence) return Character_Mapping is
      Image    : array (Character) of Character;
      Is_Moved : Flag_Array := (others => False);
   begin
      if From'Length /= To'Length or To_Sequence (To_Set (From))'Length /= From'Length then
         raise Translation_Error;
      end if;
      for Index in From'Range loop
         Image (From (Index)) := To (Index - From'First + To'First);
         Is_Moved (From (Index)) := Image (From (Index)) /= From (Index);
      end loop;
      declare
         Domain : constant String := From_Flags (Is_Moved).Members;
         Images : String := Domain;
   begin
         for Each of Images loop
            Each := Image (Each);
         end loop;
         return (Domain, Images);
      end;
   end To_Mapping;

   function To_Domain (Map : Character_Mapping) return Character_Sequence is (Map.From);
   function To_Range (Map : Character_Mapping) return Character_Sequence is (Map.To);
end Ada.Strings.Maps;
