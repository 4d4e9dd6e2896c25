openapi: 3.0.3
info: { title: The routes that the benchmark reads, version: '1' }
paths:
  /api/v2/members:
    get:
      operationId: members
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: offset, in: query, schema: { type: integer } }
        - { name: sort, in: query, schema: { type: string } }
      responses:
        '200':
          description: A page of members
          content:
            application/json:
              schema:
                type: object
                properties:
                  totalCount: { type: integer }
                  items: { type: array, items: { $ref: '#/components/schemas/Member' } }
  /api/v2/roles:
    get:
      operationId: roles
      responses:
        '200':
          description: The custom roles
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Role' } }
components:
  schemas:
    Member:
      type: object
      properties:
        _id: { type: string }
        email: { type: string }
        firstName: { type: string }
        lastName: { type: string }
        role: { type: string }
        customRoles: { type: array, items: { type: string } }
        teams: { type: array, items: { $ref: '#/components/schemas/Team' } }
    Role:
      type: object
      properties:
        _id: { type: string }
        key: { type: string }
        name: { type: string }
    Team:
      type: object
      properties:
        key: { type: string }
        name: { type: string }
