with Ada.Finalization; use Ada.Finalization;
with Ada.Text_IO; use Ada.Text_IO;
with Ada.Unchecked_Deallocation;
procedure Finalization is
   package Guards is
      type Guard (Mark : Character) is new Limited_Controlled with null record;
      procedure Initialize (G : in out Guard);
      procedure Finalize (G : in out Guard);

      --  However many copies a compiler makes, each is adjusted and finalized once.
      Alive : Integer := 0;
      type Counted is new Controlled with null record;
      procedure Initialize (C : in out Counted);
      procedure Adjust (C : in out Counted);
      procedure Finalize (C : in out Counted);
   end Guards;
   package body Guards is
      procedure Initialize (G : in out Guard) is begin Put ('+' & G.Mark); end;
      procedure Finalize (G : in out Guard) is
      begin
         Put ('-' & G.Mark);
         if G.Mark = '!' then
            raise Constraint_Error;
         end if;
      end Finalize;
      procedure Initialize (C : in out Counted) is begin Alive := Alive + 1; end;
      procedure Adjust (C : in out Counted) is begin Alive := Alive + 1; end;
      procedure Finalize (C : in out Counted) is begin Alive := Alive - 1; end;
   end Guards;
   use Guards;

   type Pair is limited record
      A : Guard ('a');
      B : Guard ('b');
   end record;

   function Make (Fails : Boolean) return Counted is
   begin
      return Made : Counted do
         if Fails then
            raise Constraint_Error;
         end if;
      end return;
   end Make;
   procedure Look (C : Counted) is null;
   function Zero return Integer is (0);
begin
   for Round in 1 .. 3 loop
      declare
         P : Pair;
         G : Guard ('g');
      begin
         exit when Round = 2;
      end;
   end loop;
   New_Line;

   begin
      declare
         Made   : Guard ('m');
         Broken : constant Positive := Zero;
         Never  : Guard ('n');
      begin
         null;
      end;
   exception
      when Constraint_Error => Put_Line (" only what was made");
   end;

   begin
      declare
         First : Guard ('1');
         Bad   : Guard ('!');
      begin
         null;
      end;
   exception
      when Program_Error => Put_Line (" all, and then Program_Error");
   end;

   declare
      G : Guard ('o');
      task Late;
      task body Late is
      begin
         delay 0.01;
         Put (" task ");
      end Late;
   begin
      null;
   end;
   New_Line;

   declare
      type Link is access Guard;
      procedure Free is new Ada.Unchecked_Deallocation (Guard, Link);
      X : Link := new Guard ('x');
      Y : constant Link := new Guard ('y');
   begin
      Free (X);
      Free (X);
      Put (Boolean'Image (X = null));
   end;
   New_Line;

   declare
      Row : array (1 .. 3) of Counted;
      One : Counted := Make (False);
   begin
      Row (1 .. 2) := Row (2 .. 3);
      One := Row (1);
      One := One;
      One := Make (False);
      Look (Make (False));
      Put (Alive'Image);
      Look (Make (True));
   exception
      when Constraint_Error => Put (Alive'Image);
   end;
   Put_Line (Alive'Image);
end Finalization;
