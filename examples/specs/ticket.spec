// Members get a ticket. The verifier learns the fare, not the birth date.
SET INPUT seniorAge 65;

IF credential.member THEN
  SET OUTPUT valid true;
ELSE
  SET OUTPUT valid false;
ENDIF;

IF age(credential.birthDate) >= input.seniorAge THEN
  SET OUTPUT fare "senior";
ELSE
  SET OUTPUT fare "full";
ENDIF;
