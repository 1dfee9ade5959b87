--  What ACATS's tests report through. Failed is a failed assertion, after which the test goes on.
package Report is
   procedure Test (Name, Descr : String);
   procedure Comment (Descr : String);
   procedure Failed (Descr : String);
   procedure Not_Applicable (Descr : String);
   procedure Special_Action (Descr : String);
   procedure Result;

   function Ident_Int (X : Integer) return Integer with Primitive => Same;
   function Ident_Char (X : Character) return Character with Primitive => Same;
   function Ident_Bool (X : Boolean) return Boolean with Primitive => Same;
   function Ident_Str (X : String) return String with Primitive => Same;
   function Equal (X, Y : Integer) return Boolean is (X = Y);

   subtype File_Num is Integer range 1 .. 5;
   pragma Lacks (Generate_Event_Trace_File, Ident_Wide_Char, Ident_Wide_Str, Legal_File_Name, Time_Stamp);
end Report;

package body Report is
   procedure Print (Text : String) with Primitive => Print;
   procedure Fault (Message : String) with Primitive => Fault;

   --  From best to worst.
   type Verdict is (Passed, Tentative, Inapplicable, Failure);

   type Label is record
      Text : String := "NO_NAME";
   end record;

   Current : Label;
   So_Far  : Verdict := Failure;

   function Blanks (Count : Natural) return String is (1 .. Count => ' ');

   --  Breaks a text into lines of 72 columns, between words where it can.
   function Wrapped (Text : String; Margin, Next_Margin : Natural) return String is
      Limit : constant Integer := Text'First + 71 - Margin;
      Cut   : Integer := Limit;
      Rest  : Integer;
   begin
      if Text'Last <= Limit then
         return Blanks (Margin) & Text & ASCII.LF;
      elsif Text (Limit) /= ' ' then
         for Last in Text'First .. Limit loop
            if Text (Last + 1) = ' ' then
               Cut := Last;
            end if;
         end loop;
      end if;
      Rest := Cut + 1;
      while Rest <= Text'Last and then Text (Rest) = ' ' loop
         Rest := Rest + 1;
      end loop;
      return Blanks (Margin) & Text (Text'First .. Cut) & ASCII.LF
        & (if Rest > Text'Last then "" else Wrapped (Text (Rest .. Text'Last), Next_Margin, Next_Margin));
   end Wrapped;

   function Line (Mark, Name, Text : String) return String is
     (Wrapped (Mark & ' ' & Name & ' ' & Text, 0, Name'Length + 9));

   procedure Note (Mark : Character; Descr : String) is
   begin
      Print (Line (Blanks (3) & Mark, Current.Text, Descr & '.'));
   end Note;

   procedure Test (Name, Descr : String) is
      Short : constant String := Name (Name'First .. Integer'Min (Name'Last, Name'First + 14));
   begin
      So_Far := Passed;
      Current := (Text => Short);
      Print (ASCII.LF & Line (",.,.", Short, "ACATS 4.2A") & Line ("----", Short, Descr & '.'));
   end Test;

   procedure Comment (Descr : String) is
   begin
      Note ('-', Descr);
   end Comment;

   procedure Failed (Descr : String) is
   begin
      Fault (Descr);
      So_Far := Failure;
      Note ('*', Descr);
   end Failed;

   procedure Not_Applicable (Descr : String) is
   begin
      So_Far := Verdict'Max (So_Far, Inapplicable);
      Note ('+', Descr);
   end Not_Applicable;

   procedure Special_Action (Descr : String) is
   begin
      So_Far := Verdict'Max (So_Far, Tentative);
      Note ('!', Descr);
   end Special_Action;

   procedure Result is
      Name : constant String := Current.Text;

      function Banner (Mark : Character; Word : String) return String is
        (Line ((1 .. 4 => Mark), Name, Word & ' ' & (Word'Length + 1 .. 34 => Mark) & '.'));
   begin
      Print
        (case So_Far is
            when Passed       => Banner ('=', "PASSED"),
            when Inapplicable => Banner ('+', "NOT-APPLICABLE"),
            when Failure      => Banner ('*', "FAILED"),
            when Tentative    =>
               Banner ('!', "TENTATIVELY PASSED")
               & Line ("!!!!", Blanks (Name'Length), "SEE '!' COMMENTS FOR SPECIAL NOTES!!"));
      So_Far := Failure;
      Current := (others => <>);
   end Result;
end Report;
