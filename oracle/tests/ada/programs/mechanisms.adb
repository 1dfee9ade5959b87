--  Each callee changes its actual by one name and looks at it by another, and so shows how it was passed.
with Ada.Text_IO; use Ada.Text_IO;
procedure Mechanisms is
   generic
      Name : String;
      type Item is private;
      Old, Fresh : Item;
   procedure Try;
   procedure Try is
      Actual : Item := Old;
      function How (Seen : Boolean) return String is (if Seen then " reference" else " copy");
      procedure Read (Formal : Item) is
      begin
         Actual := Fresh;
         Put (How (Formal = Fresh));
      end Read;
      procedure Write (Formal : in out Item) is
      begin
         Formal := Old;
         Put (How (Actual = Old));
      end Write;
      task Server is
         entry Read (Formal : Item);
      end Server;
      task body Server is
      begin
         accept Read (Formal : Item) do
            Actual := Fresh;
            Put_Line (How (Formal = Fresh));
         end Read;
      end Server;
   begin
      Put (Name & ":");
      Read (Actual);
      Write (Actual);
      Server.Read (Actual);
   end Try;

   type Four is array (1 .. 4) of Integer;
   type Five is array (1 .. 5) of Integer;
   subtype Short is String (1 .. 8);
   subtype Long is String (1 .. 9);
   type Mixed is record
      First : Boolean;
      Middle : Long_Float;
      Last : Boolean;
   end record;
   type Shape (Round : Boolean := False) is record
      case Round is
         when True => Radius, Rim : Integer;
         when False => Width, Height : Integer;
      end case;
   end record;
   type Text is access String;
   type Label is record
      Words : Text;
      Shown : Boolean;
   end record;
   procedure Try_Four is new Try ("16 bytes", Four, (others => 0), (others => 1));
   procedure Try_Five is new Try ("20 bytes", Five, (others => 0), (others => 1));
   procedure Try_Short is new Try ("8 characters", Short, (others => 'a'), (others => 'b'));
   procedure Try_Long is new Try ("9 characters", Long, (others => 'a'), (others => 'b'));
   procedure Try_Mixed is new Try ("mixed", Mixed, (False, 0.0, False), (True, 0.0, True));
   procedure Try_Shape is new Try ("variants", Shape, (True, 0, 0), (True, 1, 1));
   procedure Try_Label is new Try ("fat pointer", Label, (null, False), (null, True));

   --  A volatile actual is copied, unless its type is volatile (RM C.6(19)).
   type Panel is record
      Plain : Five := (others => 0);
      Flag : Boolean := False with Atomic;
      Port, Other_Port : Five := (others => 0);
      pragma Volatile (Port);
   end record;
   type Device is record
      Inner : Five := (others => 0);
   end record with Volatile;
   Board : Panel;
   Disk : Device;
   By_Aspect : Five := (others => 0) with Volatile;
   By_Pragma : Five := (others => 0);
   pragma Volatile (By_Pragma);
   Denied : Five := (others => 0) with Volatile => False;
   Rows : array (1 .. 1) of Five := (1 => (others => 0)) with Volatile_Components;
   Alias : Five renames Disk.Inner;
   procedure Fail (Formal : in out Five) is
   begin
      Formal (1) := Formal (1) + 1;
      raise Program_Error;
   end Fail;

   --  A value that has no place goes along with a requeue.
   task Relay is
      entry Front (Words : String);
      entry Back (Words : String);
   end Relay;
   task body Relay is
   begin
      accept Front (Words : String) do
         Put (Words);
         requeue Back;
      end Front;
      accept Back (Words : String) do
         Put_Line (Words);
      end Back;
   end Relay;
   Print : constant access procedure (Words : String) := Put_Line'Access;
   Greeting : String := "through a pointer";
begin
   Try_Four; Try_Five; Try_Short; Try_Long; Try_Mixed; Try_Shape; Try_Label;

   begin Fail (Board.Plain); exception when Program_Error => Put (Board.Plain (1)'Image); end;
   begin Fail (Board.Other_Port); exception when Program_Error => Put (Board.Other_Port (1)'Image); end;
   begin Fail (Denied); exception when Program_Error => Put (Denied (1)'Image); end;
   begin Fail (Board.Port); exception when Program_Error => Put (Board.Port (1)'Image); end;
   begin Fail (Disk.Inner); exception when Program_Error => Put (Disk.Inner (1)'Image); end;
   begin Fail (Alias); exception when Program_Error => Put (Alias (1)'Image); end;
   begin Fail (By_Aspect); exception when Program_Error => Put (By_Aspect (1)'Image); end;
   begin Fail (By_Pragma); exception when Program_Error => Put (By_Pragma (1)'Image); end;
   begin Fail (Rows (1)); exception when Program_Error => Put (Rows (1) (1)'Image); end;
   New_Line;

   Relay.Front ("twice" & Board.Flag'Image);
   Print (Greeting);
   Print (Greeting & "!");
end Mechanisms;
